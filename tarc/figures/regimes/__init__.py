"""A survey as a map, with a preview of each cell."""
