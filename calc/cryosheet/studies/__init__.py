"""Goal seek, minimisation, sweeps and sampling of any model."""
