"""The exact minimum spanning tree, which holds the whole H0 barcode."""

from dataclasses import dataclass

import numpy as np

from tarc.core.geometry.neighbours import Neighbours
from tarc.core.geometry.search.base import Edges
from tarc.core.geometry.search.choice import choose_search

_FEW_EDGES = 5_000


@dataclass(frozen=True, eq=False)
class SpanningTree:
    """n − 1 edges, shortest first."""

    edges: np.ndarray
    """(n − 1, 2) point indices."""
    lengths: np.ndarray
    """(n − 1,)."""


def spanning_tree(
    points: np.ndarray, core: np.ndarray | None = None, neighbours: Neighbours | None = None
) -> SpanningTree:
    """The minimum spanning tree under max(‖x_i − x_j‖, core_i, core_j), in O(n) memory.

    Of two equally long edges, the one whose ends are nearer counts as shorter. Passing the
    `neighbours` of the same points saves searching for them again.
    """
    if len(points) < 2:
        return SpanningTree(np.empty((0, 2), dtype=np.intp), np.empty(0))
    if core is not None:
        core = np.asarray(core, dtype=float)
        if core.shape != (len(points),) or not 0 <= core.min() <= core.max() < np.inf:
            raise ValueError("core must hold one finite, non-negative distance for each point.")
    if neighbours and len(neighbours.index) != len(points):
        raise ValueError("neighbours must have been found among the same points.")
    search = (neighbours and neighbours.search) or choose_search(points)
    edges = search.spanning_edges(core)
    order = _shortest_first(edges)
    return SpanningTree(edges.ends.take(order, axis=0), edges.weight[order])


def _shortest_first(edges: Edges) -> np.ndarray:
    if len(edges.weight) < _FEW_EDGES:
        return np.lexsort((edges.distance, edges.weight))
    # Several times quicker than lexsort: the second sort only has the ties left to move.
    order = np.argsort(edges.weight)
    if np.array_equal(edges.weight, edges.distance):
        return order
    return order[np.argsort((edges.weight + 1j * edges.distance)[order], kind="stable")]
