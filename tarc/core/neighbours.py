"""Exact nearest neighbours."""

from dataclasses import dataclass

import numpy as np
from sklearn.neighbors import NearestNeighbors


@dataclass(frozen=True, eq=False)
class Neighbours:
    """Each point's nearest other points, nearest first."""

    index: np.ndarray
    """(n, count) integers."""
    distance: np.ndarray
    """(n, count)."""


def nearest_neighbours(points: np.ndarray, count: int) -> Neighbours:
    """The `count` nearest other points of each point; `count` is below len(points)."""
    distance, index = NearestNeighbors(n_neighbors=count).fit(points).kneighbors()
    return Neighbours(index, distance)
