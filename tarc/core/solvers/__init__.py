"""The descents, with the block model that they share and the history that they keep."""
