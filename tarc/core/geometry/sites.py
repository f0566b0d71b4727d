"""A cloud's distinct points with their neighbours and tree: all that does not depend on k."""

import numpy as np
from scipy.sparse import csr_array

from tarc.core.cloud import Cloud
from tarc.core.geometry.merge_tree import MergeTree, merge_tree
from tarc.core.geometry.pruning import RootedTree, depth_first
from tarc.core.geometry.space import Space
from tarc.core.geometry.spanning_tree import SpanningTree, spanning_tree
from tarc.core.numerics.lazy import cached_property
from tarc.core.priors.walk import Walk
from tarc.core.tuning import TUNING, Tuning


class Sites:
    """The distinct rows of a cloud, numbered along their spanning tree.

    Working on sites gives equal rows one label, and their order keeps neighbours close in memory.
    Nothing here depends on the order of the rows.

    Attributes
    ----------
    of_row : (n,) the site of each row.
    space : the coordinates in which neighbours were sought.
    points, mass, tamed, seen : its plain points, their masses and its other points, by site.
    spacing : each site's mean distance to its neighbours.
    tree : the spanning tree under mutual-reachability distance.
    """

    def __init__(self, cloud: Cloud, tuning: Tuning = TUNING) -> None:
        self.tuning, self.n_rows = tuning, cloud.n
        self._first_copy = cloud.first_copy
        self.space = space = Space(cloud, tuning)
        self.count, self.table = len(space.rows), space.table
        count = min(tuning.neighbours, self.count - 1)
        near = space.neighbours(cloud, count)
        # Among a handful of points, the third neighbour may well be in another cluster.
        core_rank = min(tuning.core_neighbours, self.count // tuning.neighbours)
        core = near.distance[:, :core_rank].mean(axis=1) if core_rank else None
        tree = spanning_tree(space.seen, core, near)

        order = depth_first(tree)
        place = np.empty(self.count, dtype=np.int32)
        place[order] = np.arange(self.count)
        self._rows = space.rows[order]
        site = np.empty(cloud.n, dtype=np.intp)
        site[space.rows] = place
        self.of_row = site[cloud.first_copy]
        self.points, self.mass = space.plain.take(order, axis=0), space.mass[order]
        self.tamed = space.tamed[order] if self.table else self.points
        self.seen = space.seen[order] if self.table else self.points
        self.tree = RootedTree(SpanningTree(place[tree.edges], tree.lengths), self.mass)
        index, distance = place[near.index].take(order, axis=0), near.distance.take(order, axis=0)
        self.spacing = np.maximum(distance.sum(axis=1) / max(count, 1), space.grid)
        self.walk = Walk(index, distance, self.spacing, self.mass, tuning)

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
