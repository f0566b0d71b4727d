"""Seeded data sets of the kinds that the clustering literature tests on.

Each family draws its own sizes, gaps and noise, so a new seed is a new problem and not
only a new sample. A family returns one array of points a cluster.
"""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

Clusters = list[np.ndarray]


def _polar(radius: np.ndarray | float, angle: np.ndarray) -> np.ndarray:
    return np.column_stack([radius * np.cos(angle), radius * np.sin(angle)])


def _disc(rng: Generator, n: int, radius: float = 1.0) -> np.ndarray:
    return _polar(radius * np.sqrt(rng.random(n)), rng.uniform(0, 2 * np.pi, n))


def _arc(
    rng: Generator, n: int, radius: float, span: tuple[float, float], noise: float
) -> np.ndarray:
    return _polar(radius, np.pi * rng.uniform(*span, n)) + rng.normal(0, noise, (n, 2))


def _ellipse(rng: Generator, n: int, axes: np.ndarray) -> np.ndarray:
    rotation = np.linalg.qr(rng.normal(size=(len(axes), len(axes))))[0]
    return rng.normal(size=(n, len(axes))) * axes @ rotation


def _size(rng: Generator, low: int, high: int) -> int:
    return int(np.exp(rng.uniform(np.log(low), np.log(high))))


def _spread_out(rng: Generator, radii: np.ndarray, dimensions: int | np.integer = 2) -> np.ndarray:
    """Centres of balls with these radii, packed at random without overlap."""
    centres = np.zeros((len(radii), dimensions))
    side = float(radii.max())
    for i in range(1, len(radii)):
        while (np.linalg.norm(centres[:i] - centres[i], axis=1) < radii[:i] + radii[i]).any():
            centres[i] = rng.uniform(-side, side, dimensions)
            side *= 1.002
    return centres


def spirals(rng: Generator) -> Clusters:
    arms, n = rng.integers(2, 4), _size(rng, 100, 600)
    t = 1.5 + rng.uniform(5, 9) * np.linspace(0, 1, n) ** rng.uniform(0.5, 1)
    noise = rng.uniform(0, 0.6) / arms
    return [_polar(t, t + 2 * np.pi * a / arms) + rng.normal(0, noise, (n, 2)) for a in range(arms)]


def rings(rng: Generator) -> Clusters:
    first, noise = rng.choice([0, 1]), rng.uniform(0.02, 0.15)
    radii = first + np.arange(rng.integers(2, 5))
    return [_arc(rng, _size(rng, 200, 600), r, (0, 2), noise) for r in radii]


def moons(rng: Generator) -> Clusters:
    noise = rng.uniform(0.05, 0.13)
    upper, lower = (_arc(rng, _size(rng, 90, 900), 1, (s, s + 1), noise) for s in (0, 1))
    return [upper, np.add(lower, (1, 0.5))]


def face(rng: Generator) -> Clusters:
    n, noise = _size(rng, 60, 300), rng.uniform(0.005, 0.04)
    eyes = [np.add(rng.normal(0, 0.06, (_size(rng, 25, 250), 2)), (x, 0.3)) for x in (-0.3, 0.3)]
    return [*eyes, _arc(rng, n, 0.55, (1.2, 1.8), noise), _arc(rng, 2 * n, 1, (0, 2), noise)]


def bridged_discs(rng: Generator) -> Clusters:
    radii = rng.uniform(0.6, 1.8, rng.integers(3, 8))
    centres, density = _spread_out(rng, radii + 0.2), _size(rng, 60, 200)
    discs = [c + _disc(rng, int(density * r**2), r) for c, r in zip(centres, radii, strict=True)]
    for i in range(2):
        towards = centres[KDTree(centres).query(centres[i], 2)[1][1]] - centres[i]
        discs[i] = np.vstack([discs[i], centres[i] + np.linspace(0.3, 0.6, 10)[:, None] * towards])
    return discs


def island_in_field(rng: Generator) -> Clusters:
    field = _disc(rng, _size(rng, 80, 300), 2.5)
    field = field[np.linalg.norm(field, axis=1) > 1.25]
    blobs = [np.add(rng.normal(0, 0.5, (_size(rng, 40, 150), 2)), (-6, y)) for y in (-1.2, 1.2)]
    return [field, _disc(rng, _size(rng, 100, 400)), *blobs]


def blobs_in_arc(rng: Generator) -> Clusters:
    n, width = _size(rng, 90, 400), rng.uniform(0.1, 0.16)
    blobs = [np.add(rng.normal(0, width, (n, 2)), (x, 0)) for x in (-0.4, 0.4)]
    return [*blobs, _arc(rng, n, 1, (-0.3, 1.3), 0.035)]


def blob_on_crescent(rng: Generator) -> Clusters:
    n = _size(rng, 100, 500)
    crescent = _polar(rng.uniform(1.08, 1.8, n) + rng.uniform(0, 0.15), rng.uniform(3.6, 5.8, n))
    return [_disc(rng, int(1.5 * n)), crescent]


def unequal_sizes(rng: Generator) -> Clusters:
    k, ratio = rng.integers(3, 6), rng.uniform(2, 10)
    centres, n = _spread_out(rng, np.full(k, rng.uniform(2.2, 3))), _size(rng, 40, 150)
    return [rng.normal(c, 1, (int(n * ratio) if i == 0 else n, 2)) for i, c in enumerate(centres)]


def unequal_widths(rng: Generator) -> Clusters:
    widths = np.exp(rng.uniform(0, 2, rng.integers(2, 7)))
    centres = _spread_out(rng, widths * rng.uniform(2, 3.2))
    return [
        rng.normal(c, w, (_size(rng, 50, 400), 2)) for c, w in zip(centres, widths, strict=True)
    ]


def tiny_clusters(rng: Generator) -> Clusters:
    large = [_disc(rng, _size(rng, 150, 600)), _arc(rng, 400, 2, (0, rng.choice([1, 2])), 0.1)]
    corners = _polar(rng.uniform(3.5, 6), np.arange(rng.integers(1, 5)) * np.pi / 2 + 0.7)
    return [*large, *(rng.normal(c, 0.1, (_size(rng, 3, 30), 2)) for c in corners)]


def many_gaussians(rng: Generator) -> Clusters:
    centres = _spread_out(rng, np.full(rng.integers(9, 45), rng.uniform(1.6, 2.8)))
    n = _size(rng, 30, 130)
    return [rng.normal(c, 1, (n, 2)) for c in centres]


def random_ellipses(rng: Generator) -> Clusters:
    dimensions = rng.choice([2, 2, 2, 3, 10])
    axes = np.exp(rng.uniform(-1.5, 0.5, (rng.integers(3, 16), dimensions)))
    centres = _spread_out(rng, axes.max(axis=1) * rng.uniform(1.6, 2.6), dimensions)
    return [c + _ellipse(rng, _size(rng, 20, 400), a) for c, a in zip(centres, axes, strict=True)]


def parallel_cigars(rng: Generator) -> Clusters:
    n, length, gap = _size(rng, 100, 600), rng.uniform(4, 15), rng.uniform(4.5, 9)
    return [rng.normal((0, gap * i), (length, 1), (n, 2)) for i in range(rng.integers(2, 5))]


def crossing_gaussians(rng: Generator) -> Clusters:
    axes = np.array([1, rng.uniform(0.05, 0.2)])
    k = rng.integers(2, 5)
    return [rng.normal(0, 0.9, 2) + _ellipse(rng, _size(rng, 100, 400), axes) for _ in range(k)]


def core_in_halo(rng: Generator) -> Clusters:
    dimensions, n = rng.integers(2, 4), _size(rng, 100, 500)
    core = rng.normal(rng.uniform(0, 1.5), rng.uniform(0.05, 0.2), (n, dimensions))
    return [core, rng.normal(size=(n, dimensions))]


def lines(rng: Generator) -> Clusters:
    noise, segments = rng.uniform(0, 0.02), []
    for row in range(rng.integers(2, 6)):
        x = rng.uniform(0, rng.uniform(1, 4), _size(rng, 50, 300))
        y = 0.4 * row + rng.uniform(-0.04, 0.04) * x + rng.normal(0, noise, len(x))
        segments.append(np.column_stack([x, y]))
    return segments


def rounded(rng: Generator) -> Clusters:
    """Whole-number readings: ties and duplicates everywhere."""
    centres = _spread_out(rng, np.full(rng.integers(2, 6), 2.8), rng.integers(1, 4))
    unit = rng.uniform(0.4, 1)
    return [np.round(rng.normal(c, 1, (_size(rng, 80, 500), len(c))) / unit) for c in centres]


def touching_grids(rng: Generator) -> Clusters:
    side = int(rng.integers(8, 22))
    grid = np.indices((side, side)).reshape(2, -1).T.astype(float)
    jitter = rng.choice([0, 0.25])
    return [rng.normal(grid + side * i, jitter) for i in range(rng.integers(2, 5))]


def overlapping_gaussians(rng: Generator) -> Clusters:
    dimensions, n = 2 ** int(rng.integers(1, 8)), _size(rng, 100, 600)
    centres = np.eye(dimensions)[: rng.integers(2, 5)] * rng.uniform(2, 3.6)
    return [rng.normal(c, 1, (n, dimensions)) for c in centres]


def gaussian_lattice(rng: Generator) -> Clusters:
    centres = np.indices(rng.integers(2, 5, 2).tolist()).reshape(2, -1).T * rng.uniform(3, 5.5)
    n = _size(rng, 40, 250)
    return [rng.normal(c, 1, (n, 2)) for c in centres]


def heavy_tails(rng: Generator) -> Clusters:
    centres = _spread_out(rng, np.full(rng.integers(2, 7), rng.uniform(3, 5)), rng.integers(2, 6))
    return [c + rng.standard_t(2.5, (_size(rng, 60, 300), len(c))) for c in centres]


def islands(rng: Generator) -> Clusters:
    """Evenly filled, irregular shapes: the land of a random smooth landscape."""
    points = rng.random((_size(rng, 3000, 9000), 2))
    waves = rng.normal(0, rng.uniform(8, 13), (2, 30))
    height = np.cos(points @ waves + rng.uniform(0, 2 * np.pi, 30)).sum(axis=1)
    land = points[height > np.quantile(height, 0.62)]
    tree = KDTree(land)
    count, island = connected_components(tree.sparse_distance_matrix(tree, 0.04))
    shapes = [land[island == i] for i in range(count) if (island == i).sum() >= 40]
    return shapes if len(shapes) > 1 else islands(rng)


def chain(rng: Generator) -> Clusters:
    noise, links = rng.uniform(0.03, 0.16), []
    for i in range(rng.integers(2, 5)):
        ring = np.insert(_arc(rng, _size(rng, 150, 500), 1, (0, 2), 0), 1 + i % 2, 0, axis=1)
        links.append(rng.normal(np.add(ring, (1.3 * i, 0, 0)), noise))
    return links


def slabs(rng: Generator) -> Clusters:
    """Evenly filled rectangles with narrow gaps."""
    widths, gap = rng.uniform(0.4, 1.5, rng.integers(2, 6)), rng.uniform(0.08, 0.25)
    lefts, density = np.cumsum(widths + gap) - widths, _size(rng, 100, 400)
    return [
        rng.uniform((x, 0), (x + w, 2), (int(2 * w * density), 2))
        for x, w in zip(lefts, widths, strict=True)
    ]


def few_points(rng: Generator) -> Clusters:
    centres = _spread_out(rng, np.full(rng.integers(2, 6), rng.uniform(2.5, 4)))
    return [c + _ellipse(rng, _size(rng, 8, 40), rng.uniform(0.5, 1.3, 2)) for c in centres]


def dartboard(rng: Generator) -> Clusters:
    """Evenly spaced points on circles only a few steps apart."""
    n, k = _size(rng, 60, 250), rng.integers(2, 5)
    gap = rng.uniform(1.5, 5) * 2 * np.pi / n
    return [_polar(1 / (1 + gap) ** i, np.arange(n) * 2 * np.pi / n) for i in range(k)]


def diamonds(rng: Generator) -> Clusters:
    """Evenly filled squares that meet at their corners."""
    corners = np.indices(rng.integers((1, 2), 4).tolist()).reshape(2, -1).T
    n, turn = _size(rng, 100, 400), np.array([[1, 1], [-1, 1]])
    return [2 * corner + rng.uniform(-0.5, 0.5, (n, 2)) @ turn for corner in corners]


def side_by_side(rng: Generator) -> Clusters:
    """Curves beside clouds, so that no one model suits the whole."""
    curves = (spirals, rings, moons, face, lines)[rng.integers(5)](rng)
    clouds = (unequal_sizes, unequal_widths, parallel_cigars, diamonds)[rng.integers(4)](rng)
    clusters = []
    for shift, group in enumerate([curves, clouds]):
        points = np.vstack(group)
        clusters += [(c - points.min(0)) / np.ptp(points, axis=0).max() + shift for c in group]
    return clusters


def waves(rng: Generator) -> Clusters:
    n, noise, height = _size(rng, 200, 800), rng.uniform(0.03, 0.16), rng.uniform(0.5, 1.2)
    xs = rng.uniform(0, rng.uniform(6, 12), (rng.integers(2, 5), n))
    curves = [np.column_stack([x, height * np.sin(x) + 1.3 * i]) for i, x in enumerate(xs)]
    return [rng.normal(curve, noise) for curve in curves]


def skewed(rng: Generator) -> Clusters:
    centres = _spread_out(rng, np.full(rng.integers(2, 7), 3.5), rng.integers(2, 9))
    return [c + rng.gamma(2, 1, (_size(rng, 60, 400), len(c))) for c in centres]


def shells(rng: Generator) -> Clusters:
    spheres = []
    for radius in range(1, rng.integers(3, 5)):
        direction = rng.normal(size=(_size(rng, 250, 500) * radius, 3))
        direction /= np.linalg.norm(direction, axis=1, keepdims=True)
        spheres.append(rng.normal(radius * direction, 0.08))
    return spheres


def horseshoes(rng: Generator) -> Clusters:
    arcs = []
    for centre in _spread_out(rng, np.full(rng.integers(3, 8), 1.3)):
        start = rng.uniform(0, 2)
        span = (start, start + rng.uniform(0.6, 1.6))
        arcs.append(centre + _arc(rng, _size(rng, 80, 400), 1, span, rng.uniform(0.03, 0.14)))
    return arcs


Family = Callable[[Generator], Clusters]

FAMILIES: tuple[Family, ...] = (
    spirals, rings, moons, face, bridged_discs, island_in_field, blobs_in_arc, blob_on_crescent,
    unequal_sizes, unequal_widths, tiny_clusters, many_gaussians, random_ellipses,
    parallel_cigars, crossing_gaussians, core_in_halo, lines, rounded, touching_grids,
    overlapping_gaussians, gaussian_lattice, heavy_tails, islands, chain, slabs, few_points,
    dartboard, diamonds, side_by_side, waves, skewed, shells, horseshoes,
)  # fmt: skip


def generate(family: Family, seed: int) -> tuple[np.ndarray, np.ndarray]:
    """Shuffled points and labels from 1. Every third seed adds scattered noise, labelled 0."""
    rng = np.random.default_rng([seed, *family.__name__.encode()])
    clusters = family(rng)
    points = np.vstack(clusters)
    count = int(len(points) * rng.uniform(0.02, 0.12)) if seed % 3 == 2 else 0
    low, high = np.quantile(points, [0.002, 0.998], axis=0)
    margin = 0.1 * (high - low)
    noise = rng.uniform(low - margin, high + margin, (count, points.shape[1]))
    labels = np.repeat(np.arange(len(clusters) + 1), [count, *map(len, clusters)])
    order = rng.permutation(len(labels))
    return np.vstack([noise, points])[order], labels[order]
