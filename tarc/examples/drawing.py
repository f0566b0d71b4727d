"""Points drawn by outlining regions of a canvas."""

from dataclasses import dataclass, field

import numpy as np

from tarc.dataset import DataSet
from tarc.refusal import Refusal

WIDTH, HEIGHT = 1.6, 1.0
MOST_POINTS = 5_000
UNDO_STEPS = 50


@dataclass(frozen=True, eq=False)
class Drawing:
    """Every edit gives a new Drawing that remembers the earlier ones."""

    points: np.ndarray = field(default_factory=lambda: np.empty((0, 2)))
    earlier: tuple[np.ndarray, ...] = ()

    def filled(self, outline: np.ndarray, spacing: float) -> "Drawing":
        """Scatter points about `spacing` apart inside the outline, or along it if it is a line."""
        rng = np.random.default_rng(len(self.points))
        lattice = np.mgrid[0:WIDTH:spacing, 0:HEIGHT:spacing].reshape(2, -1).T
        scattered = lattice + spacing * rng.uniform(0.1, 0.9, lattice.shape)
        added = scattered[inside(scattered, outline)]
        along = _along(outline, spacing)
        if len(added) < len(along) / 2:
            added = along[((along >= 0) & (along <= (WIDTH, HEIGHT))).all(axis=1)]
        if len(self.points) + len(added) > MOST_POINTS:
            raise Refusal(
                f"A drawing holds at most {MOST_POINTS:,} points. Erase some, or draw sparsely."
            )
        return self._with(np.vstack([self.points, added]))

    def erased(self, outline: np.ndarray) -> "Drawing":
        return self._with(self.points[~inside(self.points, outline)])

    def cleared(self) -> "Drawing":
        return self._with(self.points[:0])

    def undone(self) -> "Drawing":
        return Drawing(self.earlier[-1], self.earlier[:-1]) if self.earlier else self

    @property
    def dataset(self) -> DataSet:
        return DataSet("Your drawing", self.points, ("x", "y"))

    def _with(self, points: np.ndarray) -> "Drawing":
        if len(points) == len(self.points):
            return self
        return Drawing(points, (*self.earlier, self.points)[-UNDO_STEPS:])


def two_islands(spacing: float) -> Drawing:
    angles = np.linspace(0, 2 * np.pi, 40)
    circle = 0.22 * np.column_stack([np.cos(angles), np.sin(angles)])
    left, right = (circle + np.array([x, 0.5]) for x in (0.4, 1.2))
    return Drawing(Drawing().filled(left, spacing).filled(right, spacing).points)


BRIDGE = np.array([[0.6, 0.5], [1.0, 0.5]])
"""A line between the two islands."""


def inside(points: np.ndarray, outline: np.ndarray) -> np.ndarray:
    """Which points the closed outline winds around."""
    x, y = points.T
    winding = np.zeros(len(points), dtype=int)
    for (x0, y0), (x1, y1) in zip(outline, np.roll(outline, -1, axis=0), strict=True):
        side = (x1 - x0) * (y - y0) - (y1 - y0) * (x - x0)
        winding += (y0 <= y) & (y < y1) & (side > 0)
        winding -= (y1 <= y) & (y < y0) & (side < 0)
    return winding != 0


def _along(path: np.ndarray, spacing: float) -> np.ndarray:
    travelled = np.append(0, np.cumsum(np.linalg.norm(np.diff(path, axis=0), axis=1)))
    stops = np.linspace(0, travelled[-1], 1 + int(np.ceil(travelled[-1] / spacing)))
    return np.column_stack([np.interp(stops, travelled, values) for values in path.T])
