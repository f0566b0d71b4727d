"""The built-in data sets, and drawing one's own."""
