"""Whether the ground between groups is thinner than chance leaves it in data of this thickness.

The yardstick is a box of evenly random points. Even noise is the hardest case, since a single peak
shows shallower valleys by chance. Chance cuts a curve more easily than a filled region, so the box
is flattened until its neighbourhoods grow as the data's do.
"""

import math
from functools import lru_cache

import numpy as np
from scipy.cluster.hierarchy import linkage
from scipy.spatial.distance import cdist, squareform

LANDMARKS = 400
FLATTENINGS = 2.0 ** -np.array([0, 0.25, 0.5, 1, 2, 3, 4, 5, 6])
"""Tried in turn. Each side of the box is shortened by this once more than the side before."""
NOISE_DRAWS = 20
NEEDED_DEVIATIONS = 3.0
"""Set so that about 1% of even noise passes: see benchmarks/structure.py."""
LEAST_DEVIATION = 0.01
"""Times √n. With many rows, even one long cloud differs measurably from a box."""


def has_deep_valleys(points: np.ndarray) -> bool:
    """`points` are on their principal axes, in random order."""
    usual, deviation = _noise_depths(len(points), _matching_box(points))
    return bool((valley_depths(points) >= usual + NEEDED_DEVIATIONS * deviation).any())


def valley_depths(points: np.ndarray) -> np.ndarray:
    """How deep the valleys are, with density measured finely and then broadly.

    The first rows serve as landmarks, and all rows give their density.
    """
    count, ranks = min(len(points), LANDMARKS), _ranks(len(points))
    distances = cdist(points[:count], points)
    cores = np.maximum(_ranked(distances, ranks), 1e-9 * distances.max() or 1.0)
    return np.array([_depth(distances[:, :count], core) for core in cores.T])


def _ranks(n: int) -> list[int]:
    """The neighbours whose distance gives a fine and a broad density."""
    count = min(n, LANDMARKS)
    return [rank * n // count for rank in (min(5, max(count // 8, 1)), math.isqrt(count))]


def _ranked(distances: np.ndarray, ranks: list[int]) -> np.ndarray:
    most = max(ranks)
    return np.sort(np.partition(distances, most, axis=1)[:, : most + 1], axis=1)[:, ranks]


def _depth(distances: np.ndarray, core: np.ndarray) -> float:
    """A norm, over the merges under mutual reachability, of the lesser side's Σ log(ε / core)."""
    reach = np.maximum(np.maximum(distances, core), core[:, None])
    sizes, log_cores, total = [1] * len(core), np.log(core).tolist(), 0.0
    for first, second, height, size in linkage(squareform(reach, checks=False), "single").tolist():
        a, b, level = int(first), int(second), math.log(height)
        total += min(sizes[a] * level - log_cores[a], sizes[b] * level - log_cores[b]) ** 2
        sizes.append(size)
        log_cores.append(log_cores[a] + log_cores[b])
    return total**0.25  # this root is near normal on noise


def _matching_box(points: np.ndarray) -> tuple[float, ...]:
    """The yardstick's sides: the data's proportions, flattened as far as its growth asks."""
    spreads, growth = points.std(axis=0) + 1e-300, _growth(points)
    for flattening in FLATTENINGS:
        sides = spreads / spreads.max() * flattening ** np.arange(len(spreads))
        # In steps of √2, so that a slider's samples share their noise.
        box = tuple(np.exp2(np.round(2 * np.log2(sides[sides > 0.005])) / 2).tolist())
        if _noise_growth(len(points), box) >= growth:
            break
    return box


def _growth(points: np.ndarray) -> float:
    """How many times farther an eighth of the points reach than the nearest few: most on a line."""
    fine = _ranks(len(points))[0]
    ranks = [fine, max(len(points) // 8, 2 * fine)]
    near, far = _ranked(cdist(points[: LANDMARKS // 4], points), ranks).T + 1e-9
    return float(np.median(far / near))


@lru_cache(maxsize=512)
def _noise_growth(n: int, box: tuple[float, ...]) -> float:
    return _growth(box * np.random.default_rng(0).random((n, len(box))))


@lru_cache(maxsize=512)
def _noise_depths(n: int, box: tuple[float, ...]) -> tuple[np.ndarray, np.ndarray]:
    rng = np.random.default_rng(0)
    depths = [valley_depths(box * rng.random((n, len(box)))) for _ in range(NOISE_DRAWS)]
    deviation = np.maximum(np.std(depths, axis=0, ddof=1), LEAST_DEVIATION * math.sqrt(n))
    return np.mean(depths, axis=0), deviation
