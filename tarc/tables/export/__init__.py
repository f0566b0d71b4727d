"""Writing a table back with its clusters."""
