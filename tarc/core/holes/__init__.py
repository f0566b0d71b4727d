"""Loops and voids: which ones the points have, and which points lie on each."""
