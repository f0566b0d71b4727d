"""The coordinates in which RobustTARC looks for neighbours.

Plain distance serves in a few dimensions. In many, it is swamped by what varies within every
cluster, such as lighting, and rows near the centre are everybody's neighbours.
"""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

from tarc.core.geometry.neighbours import nearest_neighbours
from tarc.core.numerics.sampling import sample_rows
from tarc.core.tuning import Tuning

_SPACING_PAIRS = 1_000_000
_SPACING_QUERIES = 50


@dataclass(frozen=True, eq=False)
class DistanceView:
    points: np.ndarray
    """In about the units of the points given."""
    many_dimensional: bool
    """Whether neighbours differ in so many directions that plain distance was given up."""
    shortened: float = 0.0
    """The share of the variance that lies in columns whose steps were shortened."""


def view_of(points: np.ndarray, steps: np.ndarray, tuning: Tuning) -> DistanceView:
    """The view of distinct, centred points, whose columns are rounded to these `steps`."""
    axes = evening_axes(points, tuning)
    seen = points if axes is None else points @ axes
    shortened = 0.0
    # In a plane, a rounded column draws lines that anyone would take for shapes.
    if points.shape[1] > 2 and steps.any():
        lengths = steps if axes is None else steps * np.linalg.norm(axes, axis=1)
        longest = tuning.longest_step * _usual_spacing(seen, tuning.neighbours)
        if axes is None:  # a shape on an even lattice has no sheets either
            longest = max(longest, 2 * lengths.min())
        if longest and (too_long := lengths > longest).any():
            variances = points.var(axis=0)
            shortened = float(variances[too_long].sum() / variances.sum())
            factors = longest / np.maximum(lengths, longest)
            seen = points * factors if axes is None else points @ (factors[:, None] * axes)
    if axes is not None and tuning.log_polar:
        seen = _log_polar(seen, tuning.polar_softening)
    return DistanceView(seen, axes is not None, shortened)


def evening_axes(points: np.ndarray, tuning: Tuning) -> np.ndarray | None:
    """A d × d map that shrinks the directions in which neighbours differ more than on average.

    None if they differ in only a few directions, counted as the exponential of the entropy of
    their shares. So a flat shape keeps its plain distances in any number of columns.
    """
    n, d = points.shape
    if d <= tuning.many_dimensions or n <= 2 * tuning.neighbours:
        return None
    sample = points[sample_rows(n, tuning.evening_sample)]
    near = nearest_neighbours(sample, tuning.evening_neighbours)
    offsets = (sample[near.index] - sample[:, None]) / np.maximum(near.distance, 1e-100)[..., None]
    offsets = offsets.reshape(-1, d)
    variances, directions = np.linalg.eigh(offsets.T @ offsets)
    shares = np.maximum(variances / len(offsets), 1e-12)
    if np.exp(-shares @ np.log(shares)) <= tuning.many_dimensions:
        return None
    return directions * np.maximum(d * shares, 1) ** -tuning.evening_power @ directions.T


def _log_polar(points: np.ndarray, softening: float) -> np.ndarray:
    """Each point's direction from the centre, and the logarithm of its distance.

    A short step is divided by its distance from the centre, whichever way it points.
    """
    radius = np.sqrt(np.einsum("ij,ij->i", points, points))[:, None]
    usual = np.median(radius) or 1.0
    radius = np.hypot(radius / usual, softening)
    return np.hstack([points / radius, usual * np.log(radius)])


def _usual_spacing(points: np.ndarray, count: int) -> float:
    """The median, over a sample, of the mean distance to the `count` nearest of all points."""
    n = len(points)
    count = min(count, n - 1)
    queries = points[sample_rows(n, max(_SPACING_PAIRS // n, _SPACING_QUERIES))]
    blocks = np.array_split(queries, min(len(queries) * n // _SPACING_PAIRS + 1, len(queries)))
    nearest = [np.partition(cdist(b, points), count)[:, : count + 1].sum(axis=1) for b in blocks]
    return float(np.median(np.concatenate(nearest))) / max(count, 1)
