"""Arithmetic on (n, k) arrays with few columns.

NumPy is several times quicker on them when each column is contiguous, so these keep that layout.
"""

import math

import numpy as np


def inner(first: np.ndarray, second: np.ndarray) -> float:
    """⟨A, B⟩ = Σ A_ij B_ij."""
    return float(np.vdot(first.T, second.T))


def distance(first: np.ndarray, second: np.ndarray) -> float:
    """‖A − B‖ in the Frobenius norm."""
    difference = (first - second).ravel(order="K")
    return math.sqrt(difference @ difference)


def times(tall: np.ndarray, small: np.ndarray) -> np.ndarray:
    """tall @ small, with contiguous columns."""
    return (small.T @ tall.T).T
