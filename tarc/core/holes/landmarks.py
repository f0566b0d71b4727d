"""The few points, in few columns, on which holes are looked for."""

import numpy as np
from scipy.spatial import KDTree

from tarc.core.cloud import Cloud
from tarc.core.holes.filtration import ALPHA_COLUMNS, spread_out
from tarc.core.numerics.sampling import sample_rows

SAMPLE = 6_000
AXES_SAMPLE = 1_000
MOST_FOR_ALPHA = 1_200
MOST_FOR_RIPS = 250
MOST_AXES = 8
MINOR_AXIS = 0.1
"""Beyond three, an axis counts if its spread is this share of the first's."""
NEIGHBOURS = 10
STRAY = 2.0
"""A stray's neighbours are this many times as far from it as theirs are from them."""
SPARSE = 3.0
"""The sparsest tenth are strays too, if this many times as far apart as the median point."""


class Landmarks:
    """Distinct rows on their main axes: all of them, or an evenly spread choice.

    Attributes
    ----------
    rows, points : each landmark's row in the cloud, and its position on the axes kept.
    solid : true where it is no stray. One stray inside a ring would halve its bar.
    spacing : the distance to the tenth nearest landmark.
    of_row, mass : each row's nearest landmark, and each landmark's number of rows.
    """

    def __init__(self, cloud: Cloud) -> None:
        distinct = np.flatnonzero(cloud.first_copy == np.arange(cloud.n))
        sample = distinct[sample_rows(len(distinct), SAMPLE)]
        everyone = _on_main_axes(cloud.points, distinct[sample_rows(len(distinct), AXES_SAMPLE)])
        points = everyone[sample]
        solid = _spacing_and_solid(points)[1]
        most = MOST_FOR_ALPHA if points.shape[1] <= ALPHA_COLUMNS else MOST_FOR_RIPS
        chosen = np.arange(len(sample))
        if len(sample) > most:
            # Apart, or the strays would take most of the places.
            parts = np.flatnonzero(solid), np.flatnonzero(~solid)
            shares = (-(-most * len(part) // len(sample)) for part in parts)
            chosen = np.concatenate(
                [p[spread_out(points[p], s)] for p, s in zip(parts, shares, strict=True)]
            )
        self.rows, self.points = sample[chosen], points[chosen]
        self.solid, self.spacing = solid[chosen], _spacing_and_solid(self.points)[0]
        self.of_row = KDTree(self.points).query(everyone)[1][cloud.first_copy]
        self.mass = np.bincount(self.of_row, minlength=len(chosen)).astype(float)
        self.thinned = len(chosen) < len(distinct)


def _on_main_axes(points: np.ndarray, sample: np.ndarray) -> np.ndarray:
    """Flat data loses its empty axes, and wide data its minor ones."""
    _, spreads, axes = np.linalg.svd(points[sample] - points[sample].mean(axis=0), False)
    filled = np.count_nonzero(spreads > 1e-6 * spreads[0])
    major = np.count_nonzero(spreads > MINOR_AXIS * spreads[0])
    count = max(min(filled, max(major, ALPHA_COLUMNS), MOST_AXES), 1)
    return points if count == points.shape[1] else points @ axes[:count].T


def _spacing_and_solid(points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    if len(points) <= NEIGHBOURS:
        return np.full(len(points), np.inf), np.ones(len(points), dtype=bool)
    distance, index = KDTree(points).query(points, NEIGHBOURS + 1)
    reach = distance[:, 1:].mean(axis=1)
    sparse = max(SPARSE * np.median(reach), np.quantile(reach, 0.9))
    return distance[:, -1], reach <= np.minimum(STRAY * np.median(reach[index], axis=1), sparse)
