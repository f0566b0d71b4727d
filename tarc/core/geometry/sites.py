"""A cloud's distinct points with their neighbours and tree: all that does not depend on k."""

import numpy as np
from scipy.sparse import csr_array

from tarc.core.cloud import Cloud
from tarc.core.geometry.merge_tree import MergeTree, merge_tree
from tarc.core.geometry.neighbours import Neighbours, nearest_neighbours
from tarc.core.geometry.pruning import RootedTree, depth_first
from tarc.core.geometry.rounding import rounding_steps
from tarc.core.geometry.search.base import Search
from tarc.core.geometry.search.cells import CellSearch, SparseCosineSearch
from tarc.core.geometry.search.matrix import MatrixSearch
from tarc.core.geometry.spanning_tree import SpanningTree, spanning_tree
from tarc.core.geometry.view import DistanceView, evening_axes, view_of
from tarc.core.numerics.lazy import cached_property
from tarc.core.numerics.sampling import in_fixed_order, sample_rows
from tarc.core.priors.walk import Walk
from tarc.core.tuning import TUNING, Tuning

_GRID_SAMPLE = 5_000
_GRID_BITS = 26


class Sites:
    """The distinct rows of a cloud, numbered along their spanning tree.

    Working on sites gives equal rows one label, and their order keeps neighbours close in memory.
    Nothing here depends on the order of the rows.

    Attributes
    ----------
    of_row : (n,) the site of each row.
    points, mass : each site's position, on the principal axes of wide data, and number of rows.
    steps : the step to which each column of `points` is rounded, or 0.
    spacing : each site's mean distance to its neighbours.
    tree : the spanning tree under mutual-reachability distance.
    many_dimensional, shortened : as in `DistanceView`.
    space : how distances were taken, to follow "Distances were taken", or "" if plainly.
    """

    def __init__(self, cloud: Cloud, tuning: Tuning = TUNING) -> None:
        self.tuning, self.n_rows = tuning, cloud.n
        self._first_copy = cloud.first_copy
        wide = cloud.points.shape[1] > tuning.dimensions
        points = cloud.points @ cloud.axes(tuning.dimensions) if wide else cloud.points
        rows = in_fixed_order(points)  # which breaks every later tie
        rows = rows[cloud.first_copy[rows] == rows]
        self.count = len(rows)
        mass = np.bincount(cloud.first_copy)[rows].astype(float)
        points, grid = _snapped(points.take(rows, axis=0))
        self.steps = rounding_steps(points, mass, tuning)

        count = min(tuning.neighbours, self.count - 1)
        view, search = _searched(cloud, rows, points, self.steps, tuning)
        near = (
            Neighbours(*search.neighbours(count), search)
            if search
            else nearest_neighbours(view.points, count)
        )
        self.many_dimensional, self.shortened = view.many_dimensional, view.shortened
        self.space = _described(cloud, view, points.shape[1] if wide or cloud.reduced else 0)
        if isinstance(search, CellSearch) and self.count > tuning.exact_points:
            self.space += ", with approximate neighbours"
        # Among a handful of points, the third neighbour may well be in another cluster.
        core_rank = min(tuning.core_neighbours, self.count // tuning.neighbours)
        core = near.distance[:, :core_rank].mean(axis=1) if core_rank else None
        tree = spanning_tree(view.points, core, near)

        order = depth_first(tree)
        place = np.empty(self.count, dtype=np.int32)
        place[order] = np.arange(self.count)
        self._rows = rows[order]
        site = np.empty(cloud.n, dtype=np.intp)
        site[rows] = place
        self.of_row = site[cloud.first_copy]
        self.points, self.mass = points.take(order, axis=0), mass[order]
        self.tree = RootedTree(SpanningTree(place[tree.edges], tree.lengths), self.mass)
        index, distance = place[near.index].take(order, axis=0), near.distance.take(order, axis=0)
        self.spacing = np.maximum(distance.sum(axis=1) / max(count, 1), grid)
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


def _searched(
    cloud: Cloud, rows: np.ndarray, points: np.ndarray, steps: np.ndarray, tuning: Tuning
) -> tuple[DistanceView, Search | None]:
    """The view of these distinct rows, and the search for it unless the exact one will do."""
    if len(rows) == 1:
        return DistanceView(points, False), None
    if cloud.distances is not None:
        view = DistanceView(points, evening_axes(points, tuning) is not None)
        return view, MatrixSearch.of_distances(cloud.distances[np.ix_(rows, rows)])
    compared = tuning.compared if len(rows) > tuning.exact_points else len(rows)
    if cloud.directions is not None:
        search = SparseCosineSearch(points, compared, cloud.directions[rows], cloud.scale)
        return DistanceView(points, True), search
    view = view_of(points, steps, tuning)
    if view.many_dimensional and compared < len(rows):
        return view, CellSearch(view.points, compared)
    return view, None


def _snapped(points: np.ndarray) -> tuple[np.ndarray, float]:
    """The points on a very fine grid, and its step.

    A change of unit, offset or order alters the last bits, which would break ties differently.
    """
    sample = points[sample_rows(len(points), _GRID_SAMPLE)]
    typical = np.median(np.abs(sample - np.median(sample, axis=0)).max(axis=1))
    step = float(np.ldexp(1.0, np.frexp(1.1 * max(typical, 1e-30))[1] - _GRID_BITS))
    return np.rint(points / step) * step, step


def _described(cloud: Cloud, view: DistanceView, components: int) -> str:
    if cloud.distances is not None:
        return "from the matrix given"
    cosine = "between the rows' directions (cosine)"
    if cloud.directions is not None:
        return cosine
    phrases = {
        cosine: cloud.metric == "cosine",
        f"on the first {components} principal components": components,
        "on a scale that evens out how neighbours differ": view.many_dimensional,
        "with the steps of few-valued columns shortened": view.shortened,
    }
    return ", ".join(phrase for phrase, holds in phrases.items() if holds)
