"""A few hundred points: keep every distance, and run Prim's algorithm."""

from typing import Self

import numpy as np
from scipy.spatial.distance import pdist, squareform

from tarc.core.geometry.search.base import Edges, Found


class MatrixSearch:
    def __init__(self, points: np.ndarray) -> None:
        self._distance = squareform(pdist(points), checks=False)
        np.fill_diagonal(self._distance, np.inf)

    @classmethod
    def of_distances(cls, distances: np.ndarray) -> Self:
        """A search among points known only by their distances, whose diagonal it overwrites."""
        search = cls(np.zeros((1, 1)))
        search._distance = distances
        np.fill_diagonal(distances, np.inf)
        return search

    def neighbours(self, count: int) -> Found:
        limit = np.partition(self._distance, count - 1, axis=1)[:, count - 1]
        rows, others = np.nonzero(self._distance <= limit[:, None])
        distance = self._distance[rows, others]
        first = np.searchsorted(rows, np.arange(len(limit)))
        nearest = np.lexsort((distance, rows))[first[:, None] + np.arange(count)]
        return Found(others[nearest], distance[nearest])

    def spanning_edges(self, core: np.ndarray | None) -> Edges:
        cost = self._distance
        if core is not None:
            # NumPy orders complex numbers by real part first: weight, then distance.
            cost = np.empty(cost.shape, dtype=complex)
            cost.real = np.maximum(self._distance, np.maximum.outer(core, core))
            cost.imag = self._distance
        turn = _prim_turns(cost)
        later = np.arange(1, len(cost))
        earlier = np.where(turn < turn[1:, None], cost[1:], np.inf).argmin(axis=1)
        ends = np.column_stack([earlier, later])
        return Edges(ends, cost[earlier, later].real, self._distance[earlier, later])


def _prim_turns(cost: np.ndarray) -> np.ndarray:
    """The step at which each point joins a tree grown from point 0."""
    turn = np.zeros(len(cost), dtype=np.intp)
    reach, joined = cost[0].copy(), np.zeros_like(cost[0])
    joined[0] = np.inf
    for step in range(1, len(cost)):
        newest = reach.argmin()
        turn[newest], joined[newest] = step, np.inf
        np.minimum(reach, cost[newest], out=reach)
        reach += joined
    return turn
