"""A profile of the clusters as panels and HTML, for the Clusters page and the report."""
