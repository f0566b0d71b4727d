"""From a table to the points to cluster, and the checks of the result."""
