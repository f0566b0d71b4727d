"""The shape of a point cloud: neighbours, spanning and merge trees, and barcodes."""
