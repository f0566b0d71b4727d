"""Results in; pictures and their sentences out."""
