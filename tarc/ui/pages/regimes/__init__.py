"""The parts of the Regimes page."""
