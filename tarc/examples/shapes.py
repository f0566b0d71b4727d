"""Synthetic point clouds. Each takes (n, σ, rng) and returns points and their classes.

The noise is σ times a draw that depends on n and the generator alone, so changing σ stretches
one sample instead of drawing another.
"""

from collections.abc import Sequence

import numpy as np

from tarc.dataset import NO_CLASS

Sample = tuple[np.ndarray, np.ndarray]


def two_sets(n: int, sigma: float, rng: np.random.Generator) -> Sample:
    return _blobs([(0.3, 0.3), (0.7, 0.7)], shares_of(n, [1, 1]), sigma, rng)


def moons(n: int, sigma: float, rng: np.random.Generator) -> Sample:
    """Half circles of radius 0.4 with centroids at (0.3, 0.6) and (0.7, 0.3)."""
    upper, lower = (0.4 * arc_points(np.linspace(0, np.pi, size)) for size in shares_of(n, [1, 1]))
    centroid = np.array([0, 0.8 / np.pi])
    return noisy_sample([upper - centroid + (0.3, 0.6), centroid - lower + (0.7, 0.3)], sigma, rng)


def spirals(n: int, sigma: float, rng: np.random.Generator) -> Sample:
    arms = []
    for sign, size in zip((1, -1), shares_of(n, [1, 1]), strict=True):
        t = np.sqrt(np.linspace((np.pi / 2) ** 2, (2 * np.pi) ** 2, size))  # even along the arc
        arms.append(sign * t[:, None] * arc_points(t))
    return noisy_sample(arms, sigma, rng)


def eights(n: int, sigma: float, rng: np.random.Generator) -> Sample:
    """Four circles; classes 0 and 1 are one eight, 2 and 3 the other."""
    centres = [(0.35, 0.62), (0.35, 0.38), (0.70, 0.62), (0.70, 0.38)]
    sizes = shares_of(n, [1, 1, 1, 1])
    circles = [
        0.12 * circle_points(size) + centre for size, centre in zip(sizes, centres, strict=True)
    ]
    return noisy_sample(circles, sigma, rng)


def chain_link(n: int, sigma: float, rng: np.random.Generator, apart: float = 2.0) -> Sample:
    """Unit rings at right angles; the second is sparser and four times as noisy."""
    dense, sparse = (circle_points(size) for size in shares_of(n, [5, 3]))
    rings = [
        np.insert(dense, 2, 0, axis=1),
        np.insert(sparse, 1, 0, axis=1) + np.array([apart, 0, 0]),
    ]
    return noisy_sample(rings, sigma * np.array([1, 4]), rng)


def interlocked_rings(n: int, sigma: float, rng: np.random.Generator) -> Sample:
    return chain_link(n, sigma, rng, apart=1.0)


def rings(n: int, sigma: float, rng: np.random.Generator) -> Sample:
    inner, outer = shares_of(n, [1, 2])
    return noisy_sample(
        [0.2 * circle_points(inner) + 0.5, 0.45 * circle_points(outer) + 0.5], sigma, rng
    )


def uneven_blobs(n: int, sigma: float, rng: np.random.Generator) -> Sample:
    centres = [(0.3, 0.5), (0.85, 0.62), (0.85, 0.38)]
    return _blobs(centres, shares_of(n, [6, 1, 1]), sigma * np.array([1, 0.25, 0.25]), rng)


def bridge(n: int, sigma: float, rng: np.random.Generator) -> Sample:
    """Two blobs joined by a thin line of points that belong to neither."""
    left, right, span = shares_of(n, [7, 7, 2])
    parts = [
        np.tile((0.2, 0.5), (left, 1)),
        np.tile((0.8, 0.5), (right, 1)),
        np.linspace((0.28, 0.5), (0.72, 0.5), span),
    ]
    points, classes = noisy_sample(parts, sigma * np.array([1, 1, 0.05]), rng)
    return points, np.where(classes == 2, NO_CLASS, classes)


def pure_noise(n: int, sigma: float, rng: np.random.Generator) -> Sample:
    points, classes = noisy_sample([rng.random((n, 2))], sigma, rng)
    return points, np.full_like(classes, NO_CLASS)


def moons_with_far_point(n: int, sigma: float, rng: np.random.Generator) -> Sample:
    points, classes = moons(n - 1, sigma, rng)
    return np.vstack([points, (1.7, 1.3)]), np.append(classes, NO_CLASS)


def moons_with_outliers(n: int, sigma: float, rng: np.random.Generator) -> Sample:
    """5% of the points are scattered over the moons' surroundings."""
    count = max(1, n // 20)
    points, classes = moons(n - count, sigma, rng)
    outliers = rng.uniform((-0.3, -0.05), (1.3, 0.95), (count, 2))
    return np.vstack([points, outliers]), np.append(classes, [NO_CLASS] * count)


def shares_of(n: int, weights: Sequence[int]) -> np.ndarray:
    """Split n into whole parts in proportion to the weights."""
    return np.diff(np.cumsum([0, *weights]) * n // sum(weights))


def arc_points(angles: np.ndarray) -> np.ndarray:
    return np.column_stack([np.cos(angles), np.sin(angles)])


def circle_points(size: int) -> np.ndarray:
    return arc_points(np.linspace(0, 2 * np.pi, size, endpoint=False))


def _blobs(
    centres: Sequence[tuple[float, float]],
    sizes: np.ndarray,
    sigma: float | np.ndarray,
    rng: np.random.Generator,
) -> Sample:
    parts = [np.tile(centre, (size, 1)) for centre, size in zip(centres, sizes, strict=True)]
    return noisy_sample(parts, sigma, rng)


def noisy_sample(
    parts: Sequence[np.ndarray], sigma: float | np.ndarray, rng: np.random.Generator
) -> Sample:
    """Stack one part a class, and add Gaussian noise with one σ, or one for each part."""
    points = np.vstack(parts)
    classes = np.repeat(np.arange(len(parts)), [len(part) for part in parts])
    spread = np.broadcast_to(sigma, len(parts))[classes, None]
    return points + spread * rng.standard_normal(points.shape), classes
