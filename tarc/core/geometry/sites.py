"""A cloud's distinct points with their neighbours and tree: all that does not depend on k."""

import numpy as np
from scipy.sparse import csr_array

from tarc.core.cloud import Cloud
from tarc.core.geometry.merge_tree import MergeTree, merge_tree
from tarc.core.geometry.neighbours import nearest_neighbours
from tarc.core.geometry.pruning import RootedTree, depth_first
from tarc.core.geometry.spanning_tree import SpanningTree, spanning_tree
from tarc.core.numerics.lazy import cached_property
from tarc.core.numerics.sampling import sample_rows
from tarc.core.priors.walk import Walk
from tarc.core.tuning import TUNING, Tuning

_GRID_SAMPLE = 5_000
_GRID_BITS = 26


class Sites:
    """The distinct rows of a cloud, numbered along their spanning tree.

    Working on sites gives equal rows one label, and their order keeps neighbours close in memory.

    Attributes
    ----------
    of_row : (n,) the site of each row.
    points, mass : each site's position and number of rows.
    spacing : each site's mean distance to its neighbours.
    tree : the spanning tree under mutual-reachability distance.
    """

    def __init__(self, cloud: Cloud, tuning: Tuning = TUNING) -> None:
        self.tuning = tuning
        self.n_rows = cloud.n
        self._first_copy = cloud.first_copy
        rows = np.flatnonzero(cloud.first_copy == np.arange(cloud.n))
        self.count = len(rows)
        points, grid = _snapped(cloud.points.take(rows, axis=0))
        near = nearest_neighbours(points, min(tuning.neighbours, self.count - 1))
        # Among a handful of points, the third neighbour may well be in another cluster.
        core_rank = min(tuning.core_neighbours, self.count // tuning.neighbours)
        core = near.distance[:, :core_rank].mean(axis=1) if core_rank else None
        tree = spanning_tree(points, core, near)

        order = depth_first(tree)
        place = np.empty(self.count, dtype=np.int32)
        place[order] = np.arange(self.count)
        self._rows = rows[order]
        site = np.empty(cloud.n, dtype=np.intp)
        site[rows] = place
        self.of_row = site[cloud.first_copy]
        self.points = points.take(order, axis=0)
        self.mass = np.bincount(self.of_row).astype(float)
        self.tree = RootedTree(SpanningTree(place[tree.edges], tree.lengths), self.mass)
        distance = near.distance.take(order, axis=0)
        self.spacing = np.maximum(distance.sum(axis=1) / max(distance.shape[1], 1), grid)
        self.walk = Walk(
            place[near.index].take(order, axis=0), distance, self.spacing, self.mass, tuning
        )

    @cached_property
    def merge_tree(self) -> MergeTree:
        """The tree over all rows. Copies merge first, so its last merges are `tree`'s edges."""
        copies = np.flatnonzero(self._first_copy != np.arange(self.n_rows))
        edges = np.column_stack(
            [
                np.concatenate([self._first_copy[copies], self._rows[self.tree.above]]),
                np.concatenate([copies, self._rows[self.tree.first]]),
            ]
        )
        return merge_tree(SpanningTree(edges, np.pad(self.tree.lengths, (len(copies), 0))))

    def members(self, labels: np.ndarray, count: int) -> csr_array:
        """(sites, count) each site's mass, in the column of its label."""
        return csr_array((self.mass, labels, np.arange(self.count + 1)), (self.count, count))


def sites_of(cloud: Cloud, tuning: Tuning = TUNING) -> Sites:
    return cloud.derived(Sites, tuning)


def _snapped(points: np.ndarray) -> tuple[np.ndarray, float]:
    """The points on a very fine grid, and its step.

    A change of unit or offset alters the last bits, which would otherwise break ties differently.
    """
    sample = points[sample_rows(len(points), _GRID_SAMPLE)]
    typical = np.median(np.abs(sample - np.median(sample, axis=0)).max(axis=1))
    step = float(np.ldexp(1.0, np.frexp(1.1 * max(typical, 1e-30))[1] - _GRID_BITS))
    return np.rint(points / step) * step, step
