"""Synthetic point clouds. Each takes (n, σ, rng) and returns points and their classes.

The noise is σ times a draw that depends on n and the generator alone, so changing σ stretches
one sample instead of drawing another.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tarc.dataset import NO_CLASS

Sample = tuple[np.ndarray, np.ndarray]


@dataclass(frozen=True)
class Blobs:
    """Round Gaussian classes. They are all that is scored in the sample that they describe."""

    centres: tuple[tuple[float, float], ...]
    sizes: tuple[int, ...]
    spreads: tuple[float, ...]

    @property
    def parts(self) -> list[np.ndarray]:
        pairs = zip(self.centres, self.sizes, strict=True)
        return [np.tile(centre, (size, 1)) for centre, size in pairs]

    def draw(self, rng: np.random.Generator) -> Sample:
        return noisy_sample(self.parts, np.array(self.spreads), rng)


def two_sets_blobs(
    n: int, sigma: float, separation: float, imbalance: float, outliers: float
) -> Blobs:
    scored = n - round(outliers * n)
    lower = max(int(scored / (1 + imbalance)), 1)
    low, high = 0.5 - separation / 2, 0.5 + separation / 2
    return Blobs(((low, low), (high, high)), (lower, scored - lower), (sigma, sigma))


def two_sets(n: int, sigma: float, rng: np.random.Generator, **layout: float) -> Sample:
    """The outliers are scattered evenly from −1 to 2 on both axes."""
    points, classes = two_sets_blobs(n, sigma, **layout).draw(rng)
    outliers = rng.uniform(-1, 2, (n - len(points), 2))
    return np.vstack([points, outliers]), np.pad(
        classes, (0, len(outliers)), constant_values=NO_CLASS
    )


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


def rings(n: int, sigma: float, rng: np.random.Generator, separation: float = 0.0) -> Sample:
    inner, outer = map(circle_points, shares_of(n, [1, 2]))
    return noisy_sample([0.2 * inner + (0.5 + separation, 0.5), 0.45 * outer + 0.5], sigma, rng)


def wide_and_small_blobs(n: int, sigma: float) -> Blobs:
    centres = (0.3, 0.5), (0.85, 0.62), (0.85, 0.38)
    return Blobs(centres, tuple(shares_of(n, [6, 1, 1])), (sigma, sigma / 4, sigma / 4))


def uneven_blobs(n: int, sigma: float, rng: np.random.Generator) -> Sample:
    return wide_and_small_blobs(n, sigma).draw(rng)


def bridge_blobs(n: int, sigma: float) -> Blobs:
    return Blobs(((0.2, 0.5), (0.8, 0.5)), tuple(shares_of(n, [7, 7, 2])[:2]), (sigma, sigma))


def bridge(n: int, sigma: float, rng: np.random.Generator) -> Sample:
    """Two blobs joined by a thin line of points that belong to neither."""
    ends = bridge_blobs(n, sigma)
    parts = [*ends.parts, np.linspace((0.28, 0.5), (0.72, 0.5), n - sum(ends.sizes))]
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


def noisy_sample(
    parts: Sequence[np.ndarray], sigma: float | np.ndarray, rng: np.random.Generator
) -> Sample:
    """Stack one part a class, and add Gaussian noise with one σ, or one for each part."""
    points = np.vstack(parts)
    classes = np.repeat(np.arange(len(parts)), [len(part) for part in parts])
    spread = np.broadcast_to(sigma, len(parts))[classes, None]
    return points + spread * rng.standard_normal(points.shape), classes
