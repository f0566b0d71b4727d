"""Similarities between points, and the scaling that makes each one a prior."""
