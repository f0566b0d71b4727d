"""The one verdict on whether data has structure: groups with thinner ground between them.

The depth of the data's valleys is set against that of evenly random points of the same number and
proportions. Even noise is the hardest case, since a single peak shows shallower valleys by chance.
The verdict reads the data alone, so it is the same under every method and setting.
"""

import math
from functools import lru_cache

import numpy as np
from scipy.cluster.hierarchy import linkage
from scipy.spatial.distance import cdist, squareform

from tarc.core.cloud import Cloud
from tarc.core.geometry.rounding import column_steps
from tarc.core.numerics.principal import principal_components
from tarc.core.numerics.sampling import in_fixed_order

MOST_ROWS = 4_000
LANDMARKS = 400
CLOSE_LANDMARKS = 1_000
MOST_AXES = 10
MOST_ROUNDED_COLUMNS = 30
"""Beyond this, projecting on the principal axes blurs a lattice by itself."""
NOISE_DRAWS = 20
NEEDED_DEVIATIONS = 3.4
"""Set so that about 1% of even noise passes: see benchmarks/structure.py."""


def has_structure(cloud: Cloud) -> bool:
    """Whether groups stand out more than they do in noise. Groups that touch or overlap may not."""
    return cloud.derived(_stands_out)


def _stands_out(cloud: Cloud) -> bool:
    if cloud.n < 4:
        return False
    rng = np.random.default_rng(0)
    rows = cloud.points[
        rng.choice(in_fixed_order(cloud.points), min(cloud.n, MOST_ROWS), replace=False)
    ]
    if rows.shape[1] <= MOST_ROUNDED_COLUMNS:
        # A lattice is no structure, so values that repeat at all move within their column's step.
        rows = rows + rng.uniform(-0.5, 0.5, rows.shape) * column_steps(rows, len(rows) - 1)
    points = principal_components(rows, MOST_AXES)
    spreads = np.linalg.norm(points, axis=0)
    if not spreads[0]:
        return False
    # Proportions in steps of √2, so that a slider's samples share their noise.
    steps = np.round(2 * np.log2(spreads[spreads > 1e-4 * spreads[0]] / spreads[0])).tolist()
    # Columns of pure noise can hide a valley that the first two axes show, and a narrow valley
    # needs many landmarks. The dearer views come last, because most data never reaches them.
    views = [(len(steps), LANDMARKS), (min(len(steps), 2), LANDMARKS)]
    if len(points) > 2 * CLOSE_LANDMARKS:
        views.append((len(steps), CLOSE_LANDMARKS))
    for axes, count in dict.fromkeys(views):
        usual, deviation = _noise_depths(len(points), tuple(steps[:axes]), count)
        if (valley_depths(points[:, :axes], count) >= usual + NEEDED_DEVIATIONS * deviation).any():
            return True
    return False


def valley_depths(points: np.ndarray, count: int = LANDMARKS) -> np.ndarray:
    """How deep the valleys are, with density measured finely and then broadly.

    The first `count` rows serve as landmarks, and all rows give their density.
    """
    count = min(len(points), count)
    ranks = np.array([min(5, max(count // 8, 1)), math.isqrt(count)]) * len(points) // count
    distances = cdist(points[:count], points)
    nearest = np.sort(np.partition(distances, ranks[-1], axis=1)[:, : ranks[-1] + 1], axis=1)
    floor = 1e-9 * distances.max() or 1.0
    return np.array([_depth(distances[:, :count], np.maximum(nearest[:, r], floor)) for r in ranks])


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


@lru_cache(maxsize=512)
def _noise_depths(n: int, steps: tuple[float, ...], count: int) -> tuple[np.ndarray, np.ndarray]:
    rng, sides = np.random.default_rng(0), np.exp2(np.divide(steps, 2))
    depths = [valley_depths(sides * rng.random((n, len(sides))), count) for _ in range(NOISE_DRAWS)]
    return np.mean(depths, axis=0), np.maximum(np.std(depths, axis=0, ddof=1), 0.1)
