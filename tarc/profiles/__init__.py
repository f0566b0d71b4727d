"""What a run's clusters are, and whether to believe them. See docs/clusters.md."""
