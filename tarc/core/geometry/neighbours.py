"""Exact nearest neighbours."""

from dataclasses import dataclass, field

import numpy as np

from tarc.core.geometry.search.base import Search
from tarc.core.geometry.search.choice import choose_search


@dataclass(frozen=True, eq=False)
class Neighbours:
    """Each point's nearest other points, nearest first."""

    index: np.ndarray
    """(n, count) integers."""
    distance: np.ndarray
    """(n, count)."""
    search: Search | None = field(default=None, repr=False)
    """What found them, for `spanning_tree` to use again."""


def nearest_neighbours(points: np.ndarray, count: int) -> Neighbours:
    """The `count` nearest other points of each point; `count` is below len(points)."""
    n = len(points)
    if not 0 <= count < n:
        raise ValueError(f"Each of {n} points has 0 to {n - 1} neighbours, not {count}.")
    if count == 0:
        return Neighbours(np.empty((n, 0), dtype=np.intp), np.empty((n, 0)))
    search = choose_search(points)
    return Neighbours(*search.neighbours(count), search)
