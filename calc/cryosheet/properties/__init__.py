"""Fluids, gases, solids, insulations and surfaces. The figures and their sources are in `data/`."""
