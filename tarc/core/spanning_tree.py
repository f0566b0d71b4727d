"""The exact minimum spanning tree, which holds the whole H0 barcode."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True, eq=False)
class SpanningTree:
    """n − 1 edges, shortest first."""

    edges: np.ndarray
    """(n − 1, 2) point indices."""
    lengths: np.ndarray
    """(n − 1,)."""


def spanning_tree(points: np.ndarray, core: np.ndarray | None = None) -> SpanningTree:
    """Prim's algorithm on max(‖x_i − x_j‖, core_i, core_j), in O(n) memory."""
    n = len(points)
    core = np.zeros(n) if core is None else core
    reach, source = np.full(n, np.inf), np.zeros(n, dtype=np.intp)
    outside = np.ones(n, dtype=bool)
    edges, lengths = np.empty((n - 1, 2), dtype=np.intp), np.empty(n - 1)
    newest = 0
    for step in range(n - 1):
        outside[newest], reach[newest] = False, np.inf
        offsets = points - points[newest]
        distance = np.sqrt(np.einsum("ij,ij->i", offsets, offsets))
        distance = np.maximum(np.maximum(distance, core), core[newest])
        closer = outside & (distance < reach)
        reach[closer], source[closer] = distance[closer], newest
        newest = int(reach.argmin())
        edges[step], lengths[step] = (source[newest], newest), reach[newest]
    by_length = np.argsort(lengths, kind="stable")
    return SpanningTree(edges[by_length], lengths[by_length])
