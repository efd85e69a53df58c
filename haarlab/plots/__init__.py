"""Functions that draw on an Axes."""
