"""Example data sets, and reading and writing tables."""
