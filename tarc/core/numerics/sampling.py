"""A bounded sample of rows, the same on every run."""

import numpy as np


def sample_rows(n: int, most: int) -> np.ndarray:
    """All n rows, or a fixed random sample of `most` of them, in order."""
    if n <= most:
        return np.arange(n)
    return np.sort(np.random.default_rng(0).choice(n, most, replace=False))
