"""From cells to features: headers, numbers, roles and the rows to cluster."""
