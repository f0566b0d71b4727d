"""Arithmetic on (n, k) arrays with few columns.

NumPy is several times quicker on them when each column is contiguous, so these keep that layout.
They also keep light products from waking BLAS's threads, which gain nothing on them and, on a
busy machine, spend far longer waiting for each other than working. On small arrays, `dot` has
half the overhead of `@`.
"""

import math

import numpy as np

# OpenBLAS stays on one thread up to these sizes.
_SERIAL_DOT = 10_000
_SERIAL_PRODUCT = 2**18
_HEAVY_ROW = 1_024


def inner(first: np.ndarray, second: np.ndarray) -> float:
    """⟨A, B⟩ = Σ A_ij B_ij."""
    if first.size <= _SERIAL_DOT:
        return float(np.vdot(first.T, second.T))
    return float(np.einsum("...i,...i->...", first.T, second.T).sum())


def distance(first: np.ndarray, second: np.ndarray) -> float:
    """‖A − B‖ in the Frobenius norm."""
    difference = first - second
    return math.sqrt(inner(difference, difference))


def times(tall: np.ndarray, small: np.ndarray) -> np.ndarray:
    """tall @ small, with contiguous columns."""
    if tall.size * small.shape[1] <= _SERIAL_PRODUCT:
        return small.T.dot(tall.T).T
    product = np.empty((small.shape[1], len(tall)))
    for rows in _batches(len(tall), small.size):
        np.matmul(small.T, tall[rows].T, out=product[:, rows])
    return product.T


def cross(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """AᵀB."""
    if first.size * second.shape[1] <= _SERIAL_PRODUCT:
        return first.T.dot(second)
    batches = _batches(len(first), first.shape[1] * second.shape[1])
    return np.sum([first[rows].T @ second[rows] for rows in batches], axis=0)


def unit_rows(rows: np.ndarray) -> np.ndarray:
    """Each row at length 1. A row of zeros stays as it is."""
    lengths = np.linalg.norm(rows, axis=1, keepdims=True)
    return rows / np.where(lengths > 0, lengths, 1)


def _batches(n: int, work_per_row: int) -> list[slice]:
    step = n if work_per_row > _HEAVY_ROW else _SERIAL_PRODUCT // work_per_row
    return [slice(start, start + step) for start in range(0, n, step)]
