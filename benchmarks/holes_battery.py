"""Generated clusters that are loops and voids, tied together. Label 0 is noise.

Each sample draws its own sizes, densities and noise. Odd seeds space the points evenly, and even
seeds at random, with more on one side of each ring.
"""

from collections.abc import Callable

import numpy as np
from scipy.stats import special_ortho_group

Parts = list[np.ndarray]
Vector = np.ndarray | tuple[float, float, float] | float
X, Y, Z = np.eye(3)


class Pen:
    """Draws shapes in 3-D, each with its own density."""

    def __init__(self, seed: int) -> None:
        self.rng = np.random.default_rng(seed)
        self.uniform = self.rng.uniform
        self.even = bool(seed % 2)
        self.density = self.uniform(12, 30)
        self.sigma = self.uniform(0.005, 0.05)

    def steps(self, size: float) -> np.ndarray:
        n = int(size * self.density * self.uniform(0.7, 1.4))
        return (np.arange(n) + 0.5) / n if self.even else self.rng.random(n)

    def across(self, n: int) -> np.ndarray:
        """Angles that fill a surface together with `steps`."""
        return 2 * np.pi * (np.arange(n) * 0.618034 if self.even else self.rng.random(n))

    def noisy(self, points: np.ndarray) -> np.ndarray:
        return points + self.sigma * self.uniform(0.6, 1.4) * self.rng.normal(size=points.shape)

    def ring(self, centre: Vector, u: np.ndarray, v: np.ndarray, turn: float = 1) -> np.ndarray:
        t = 2 * np.pi * turn * self.steps(np.pi * turn * (np.linalg.norm(u) + np.linalg.norm(v)))
        if not self.even and turn == 1:
            t += 0.3 * np.sin(t + self.uniform(0, 7))
        return self.noisy(centre + np.outer(np.cos(t), u) + np.outer(np.sin(t), v))

    def circle(self, centre: Vector, radius: float) -> np.ndarray:
        return self.ring(centre, radius * X, radius * Y)

    def strut(self, start: np.ndarray, end: np.ndarray) -> np.ndarray:
        steps = self.steps(float(np.linalg.norm(end - start)))
        return self.noisy(start + np.outer(steps, end - start))

    def shell(self, centre: Vector, radii: Vector) -> np.ndarray:
        z = 2 * self.steps(14 * float(np.mean(np.square(radii)))) - 1
        t, r = self.across(len(z)), np.sqrt(1 - z**2)
        return self.noisy(centre + np.column_stack([r * np.cos(t), r * np.sin(t), z]) * radii)

    def torus(self, centre: Vector, major: float, minor: float) -> np.ndarray:
        t = 2 * np.pi * self.steps(36 * major * minor)
        s = self.across(len(t))
        r = major + minor * np.cos(s)
        return self.noisy(
            centre + np.column_stack([r * np.cos(t), r * np.sin(t), minor * np.sin(s)])
        )

    def band(self, centre: Vector, inner: float, outer: float) -> np.ndarray:
        r = np.sqrt(inner**2 + (outer**2 - inner**2) * self.steps(10 * outer))
        t = self.across(len(r))
        return centre + np.outer(r * np.cos(t), X) + np.outer(r * np.sin(t), Y)

    def blob(self, centre: Vector, spread: float) -> np.ndarray:
        return centre + spread * self.rng.normal(size=(len(self.steps(5)), 3))


def _flat(parts: Parts) -> Parts:
    return [part[:, :2] for part in parts]


def touching_rings(pen: Pen) -> Parts:
    radii = pen.uniform(0.6, 1.6, pen.rng.integers(2, 6))
    centre, parts = np.zeros(3), []
    for radius, following in zip(radii, np.roll(radii, -1), strict=True):
        parts.append(pen.circle(centre, radius))
        angle = pen.uniform(-0.6, 0.6)
        centre = centre + (radius + following) * (np.cos(angle) * X + np.sin(angle) * Y)
    return _flat(parts)


def rings_in_a_frame(pen: Pen) -> Parts:
    """The struts are one class."""
    count = pen.rng.integers(3, 6)
    t = 2 * np.pi * np.arange(count) / count
    corners = (np.outer(np.cos(t), X) + np.outer(np.sin(t), Y)) * pen.uniform(2, 2.6)
    corners /= np.sin(np.pi / count)
    struts = []
    for a, b in zip(corners, np.roll(corners, 1, axis=0), strict=True):
        along = (b - a) / np.linalg.norm(b - a)
        struts.append(pen.strut(a + along, b - along))
    return _flat([*(pen.circle(corner, 1) for corner in corners), np.vstack(struts)])


def spectacles(pen: Pen) -> Parts:
    left, right, gap = pen.uniform(0.7, 1.5), pen.uniform(0.7, 1.5), pen.uniform(1.5, 3)
    rings = pen.circle(-left * X, left), pen.circle((gap + right) * X, right)
    return _flat([*rings, pen.strut(0 * X, gap * X)])


def nested_rings(pen: Pen) -> Parts:
    """They touch from inside."""
    radii = np.cumprod([pen.uniform(0.6, 0.9), *pen.uniform(1.7, 2.2, pen.rng.integers(1, 3))])
    return _flat([pen.circle(radius * X, radius) for radius in radii])


def wheel(pen: Pen) -> Parts:
    inner, outer = pen.uniform(0.7, 1.1), pen.uniform(2.4, 3.2)
    return _flat([pen.circle(0, inner), pen.circle(0, outer), pen.strut(inner * X, outer * X)])


def divided_ring(pen: Pen) -> Parts:
    """Two arcs and the wall between them."""
    a, b = pen.uniform(1.5, 2.5, 2)
    arcs = [pen.ring(0, a * X, side * b * Y, turn=0.5) for side in (1, -pen.uniform(0.7, 1))]
    return _flat([*arcs, pen.strut(-a * X, a * X)])


def ellipses(pen: Pen) -> Parts:
    """Few points, on ellipses that touch or nearly do."""
    pen.density = pen.uniform(7, 11)
    parts, edge = [], 0.0
    for a, b in pen.uniform(0.6, 1.8, (3, 2)):
        parts.append(pen.ring((edge + a) * X, a * X, b * Y))
        edge += 2 * a + pen.uniform(0, 0.15)
    return _flat(parts)


def thick_rings_on_a_sheet(pen: Pen) -> Parts:
    centres = [x * X + y * Y for x, y in [(0, 0), (5, 0), (2.5, 4)]]
    sheet = pen.uniform((0, 0, 0), (5, 4, 0), (90, 3))
    sheet = sheet[np.linalg.norm(sheet[:, None] - centres, axis=2).min(axis=1) > 1]
    return _flat([*(pen.band(centre, pen.uniform(0.4, 0.7), 1) for centre in centres), sheet])


def rings_and_blobs(pen: Pen) -> Parts:
    rings = pen.circle(-X, 1), pen.circle(1.3 * X, 1.3)
    return _flat(
        [*rings, pen.blob(3.3 * X, 0.3), pen.blob(3 * Y, 0.3), pen.blob(3 * Y + 1.5 * X, 0.3)]
    )


def rings_with_outliers(pen: Pen) -> Parts:
    return touching_rings(pen)


def crossing_rings(pen: Pen) -> Parts:
    return _flat([pen.circle(i * pen.uniform(1.4, 1.6) * X, 1) for i in range(3)])


def sphere_tied_in_a_ring(pen: Pen) -> Parts:
    radius = pen.uniform(2.4, 3.5)
    return [pen.shell(0, 1.0), pen.circle(0, radius), pen.strut(X, radius * X)]


def spheres_and_rings(pen: Pen) -> Parts:
    a, b, c, d = pen.uniform(0.8, 1.4, 4)
    pen.density *= pen.rng.choice([1, 4])
    shells = pen.shell(-a * X, a), pen.shell(b * X, b)
    return [*shells, pen.circle(-(2 * a + c) * X, c), pen.ring((2 * b + d) * X, d * X, d * Z)]


def hull_with_handles(pen: Pen) -> Parts:
    """Each handle's loop closes across the hull."""
    length, reach = pen.uniform(1.5, 2.2), pen.uniform(1.5, 2.2)
    foot = np.sqrt(1 - (0.9 / length) ** 2)
    handles = [pen.ring(s * foot * Y, 0.9 * X, s * reach * Y, turn=0.5) for s in (1, -1)]
    return [pen.shell(0, (length, 1, 1)), *handles]


def chambers(pen: Pen) -> Parts:
    """Two long shells end to end, and a ring at the tail."""
    a, b = pen.uniform(1.2, 2, 2)
    shells = pen.shell(-a * X, (a, 1, 1)), pen.shell(b * X, (b, 0.8, 0.8))
    return [*shells, pen.circle(-(2 * a + 1) * X, 1)]


def tori(pen: Pen) -> Parts:
    a, b = pen.uniform(1.6, 2.2, 2)
    parts = [pen.torus(-(a + 0.7) * X, a, 0.7), pen.torus((b + 0.7) * X, b, 0.7)]
    return [*parts, pen.shell((2 * b + 2.6) * X, 1.2)]


def chain_in_3d(pen: Pen) -> Parts:
    return [pen.ring(2 * i * X, X, (Y, Z)[i % 2]) for i in range(pen.rng.integers(2, 6))]


def wedge_in_6d(pen: Pen) -> Parts:
    """Two spheres and two rings in a row, each along axes of its own."""
    parts = [pen.circle(0, 1), pen.shell(2 * X, 1.0), pen.shell(4 * X, 1.0), pen.circle(6 * X, 1)]
    axes = [0, 5, 1], [0, 1, 2], [0, 3, 4], [0, 2, 5]
    return [part @ np.eye(6)[own] for part, own in zip(parts, axes, strict=True)]


def rings_in_30d(pen: Pen) -> Parts:
    turn = special_ortho_group.rvs(30, random_state=pen.rng)[:2]
    return [pen.noisy(part @ turn) for part in touching_rings(pen)]


def sparse_beside_dense(pen: Pen) -> Parts:
    """Rings of very different sizes in a row, with about as many points on each."""
    radii = pen.rng.permutation([1, pen.uniform(1, 3), pen.uniform(4, 8)])
    count, parts, edge = pen.uniform(35, 90), [], 0.0
    for radius in radii:
        pen.density = count / (2 * np.pi * radius)
        parts.append(pen.ring((edge + radius) * X, radius * X, pen.uniform(0.6, 1) * radius * Y))
        edge += 2 * radius
    return _flat(parts)


def sparse_around_dense(pen: Pen) -> Parts:
    """A large ring with few points, and small dense ones on its rim, outside or inside."""
    radius, parts = pen.uniform(4, 7), []
    for angle in pen.uniform(0, 1.5), np.pi + pen.uniform(0, 1.5):
        reach = radius + pen.rng.choice([-1, 1])
        parts.append(pen.circle(reach * (np.cos(angle) * X + np.sin(angle) * Y), 1))
    pen.density = pen.uniform(40, 80) / (2 * np.pi * radius)
    return _flat([*parts, pen.circle(0, radius)])


def ring_through_a_sphere(pen: Pen) -> Parts:
    radius = pen.uniform(1.2, 2.2)
    return [pen.shell(0, 1.0), pen.circle((radius + pen.uniform(0, 0.7)) * X, radius)]


def rings_through_spheres(pen: Pen) -> Parts:
    """Two shells that touch, each pierced by a ring."""
    pen.density *= pen.rng.choice([1, 4])
    a, b = pen.uniform(0.8, 1.5, 2)
    first, second = 1 + pen.uniform(0.2, 0.8, 2)
    rings = pen.circle(-(first + a) * X, a), pen.ring((second + b) * X, b * X, b * Z)
    return [pen.shell(-X, 1.0), pen.shell(X, 1.0), *rings]


def uneven_loops(pen: Pen) -> Parts:
    """Three loops in a row that are no ellipses: each has three to five lobes."""
    parts, edge = [], 0.0
    for radius in pen.uniform(0.8, 1.6, 3):
        t, lobes = 2 * np.pi * pen.steps(7 * radius), pen.rng.integers(3, 6)
        r = radius * (1 + 0.2 * np.cos(lobes * t))
        loop = np.outer(r * np.cos(t), X) + np.outer(r * np.sin(t), Y)
        left = radius * (1 + 0.2 * (-1) ** lobes)
        parts.append(pen.noisy(loop + (edge + left) * X))
        edge += left + 1.2 * radius
    return _flat(parts)


Family = Callable[[Pen], Parts]
FAMILIES: tuple[Family, ...] = (
    touching_rings, rings_in_a_frame, spectacles, nested_rings, wheel, divided_ring, ellipses,
    thick_rings_on_a_sheet, rings_and_blobs, rings_with_outliers, crossing_rings,
    sphere_tied_in_a_ring, spheres_and_rings, hull_with_handles, chambers, tori, chain_in_3d,
    wedge_in_6d, rings_in_30d, sparse_beside_dense, sparse_around_dense, ring_through_a_sphere,
    rings_through_spheres, uneven_loops,
)  # fmt: skip


def generate(family: Family, seed: int) -> tuple[np.ndarray, np.ndarray]:
    pen = Pen(2 * (seed // 2 * 100 + FAMILIES.index(family)) + seed % 2)
    parts = family(pen)
    points = np.vstack(parts)
    labels = np.repeat(np.arange(1, len(parts) + 1), [len(part) for part in parts])
    if family is rings_with_outliers:
        outliers = pen.uniform(points.min(axis=0), points.max(axis=0), (len(points) // 20, 2))
        return np.vstack([points, outliers]), np.pad(labels, (0, len(outliers)))
    return points, labels
