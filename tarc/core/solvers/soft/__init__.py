"""The parts of the descent on soft memberships."""
