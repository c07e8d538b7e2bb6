"""Labelled sketches as native shapes, for `Sheet.draw`. Sizes are in points, with y running down the page."""
