"""From cells to columns: headers, numbers, answers in words, distances and roles."""
