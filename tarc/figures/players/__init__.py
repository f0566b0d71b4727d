"""What the players in assets/players draw."""
