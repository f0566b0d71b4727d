"""Array helpers that know nothing of clustering."""
