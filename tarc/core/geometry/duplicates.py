"""Finding equal rows."""

import numpy as np

_CHUNK_ENTRIES = 2**17


def first_copies(points: np.ndarray) -> np.ndarray:
    """(n,) for each row of a float64 array, the first row that equals it."""
    if _all_differ(points[:, 0]) or _all_differ(keys := _fingerprints(points)):
        return np.arange(len(points))
    first = _first_of_each(keys)
    copies = np.flatnonzero(first != np.arange(len(points)))
    if np.array_equal(points.take(copies, axis=0), points.take(first[copies], axis=0)):
        return first
    # Two different rows share a fingerprint. Sorting whole rows is slower, but certain.
    return _first_of_each(_bits(points).view(f"V{points[0].nbytes}").ravel())


def _all_differ(values: np.ndarray) -> bool:
    ordered = np.sort(values)
    return bool((ordered[1:] != ordered[:-1]).all())


def _first_of_each(values: np.ndarray) -> np.ndarray:
    _, first, group = np.unique(values, return_index=True, return_inverse=True)
    return first[group]


def _fingerprints(points: np.ndarray) -> np.ndarray:
    n, columns = points.shape
    multipliers = np.random.default_rng(0).integers(2**64, size=columns, dtype=np.uint64) | 1
    keys = np.empty(n, dtype=np.uint64)
    step = 1 + _CHUNK_ENTRIES // columns
    for start in range(0, n, step):
        bits = _bits(points[start : start + step])
        # Round numbers differ only in their top bits, which a product would push out.
        bits ^= bits >> 37
        keys[start : start + step] = bits @ multipliers
    return keys


def _bits(points: np.ndarray) -> np.ndarray:
    return np.add(points, 0.0, order="C").view(np.uint64)  # −0.0 becomes 0.0
