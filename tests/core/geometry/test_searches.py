"""Every search against SciPy, on the inputs that break spanning-tree code."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy.cluster.hierarchy import linkage
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial.distance import cdist, squareform

from tarc.core.geometry.search.blocks import BlockSearch
from tarc.core.geometry.search.kd_search import KdSearch
from tarc.core.geometry.search.matrix import MatrixSearch

SEARCHES = [MatrixSearch, BlockSearch, KdSearch]


def make_clouds():
    rng = np.random.default_rng(0)
    normal = rng.standard_normal
    return {
        "two points": normal((2, 3)),
        "one more than a leaf": normal((33, 2)),
        "plane": normal((700, 2)),
        "one column": normal((300, 1)),
        "wide": normal((300, 40)),
        "far blobs": normal((400, 8)) + 50 * normal((9, 8))[rng.integers(9, size=400)],
        "tiny blobs far apart": 1e-4 * normal((300, 12)) + 1e5 * rng.integers(2, size=(300, 1)),
        "outlier": np.vstack([normal((200, 10)), np.full((1, 10), 1e12)]),
        "duplicates": normal((60, 2))[rng.integers(60, size=400)],
        "wide masses of duplicates": normal((5, 20))[rng.integers(5, size=300)],
        "all equal": np.ones((100, 7)),
        "grid": rng.permutation(np.indices((20, 20)).reshape(2, -1).T).astype(float),
        "cube corners": np.indices((2,) * 8).reshape(8, -1).T.astype(float),
        "simplex": np.eye(70),
        "collinear": np.outer(rng.random(300), [1.0, -2.0, 0.5]),
        "depth n": np.outer(1.05 ** np.arange(400), [1.0, 1.0]),
    }


CLOUDS = {name: np.ascontiguousarray(points) for name, points in make_clouds().items()}


def assert_minimum_spanning_tree(edges, points, core):
    n = len(points)
    weights = cdist(points, points)
    np.testing.assert_allclose(edges.distance, weights[*edges.ends.T], rtol=1e-13)
    if core is not None:
        weights = np.maximum(weights, np.maximum.outer(core, core))
    expected = linkage(squareform(weights, checks=False), "single")[:, 2]
    np.testing.assert_allclose(np.sort(edges.weight), expected, rtol=1e-13)
    np.testing.assert_allclose(edges.weight, weights[*edges.ends.T], rtol=1e-13)
    graph = coo_array((np.ones(n - 1), tuple(edges.ends.T.astype(np.int32))), shape=(n, n))
    assert connected_components(graph, directed=False)[0] == 1


def assert_nearest(found, points):
    distance = cdist(points, points)
    np.fill_diagonal(distance, np.inf)
    count = found.others.shape[1]
    np.testing.assert_allclose(found.distance, np.sort(distance)[:, :count], rtol=1e-13)
    measured = np.take_along_axis(distance, found.others, axis=1)
    np.testing.assert_allclose(found.distance, measured, rtol=1e-13)
    assert np.diff(np.sort(found.others)).all()


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize("name", CLOUDS)
class TestAgainstScipy:
    def test_neighbours(self, search, name):
        points = CLOUDS[name]
        for count in (1, min(10, len(points) - 1), min(99, len(points) - 1)):
            assert_nearest(search(points).neighbours(count), points)

    def test_euclidean_tree(self, search, name):
        points = CLOUDS[name]
        assert_minimum_spanning_tree(search(points).spanning_edges(None), points, None)

    def test_trees_that_share_a_search(self, search, name):
        points = CLOUDS[name]
        shared = search(points)
        distance = shared.neighbours(min(7, len(points) - 1)).distance
        arbitrary = np.random.default_rng(1).random(len(points)) * 3 * np.median(distance + 0.1)
        for core in (distance[:, -1], None, distance[:, distance.shape[1] // 2], arbitrary):
            assert_minimum_spanning_tree(shared.spanning_edges(core), points, core)


@pytest.mark.slow
@pytest.mark.parametrize("search", SEARCHES)
@settings(max_examples=60, deadline=None, derandomize=True)
@given(data=st.data())
def test_small_lattices_full_of_ties(search, data):
    n, columns = data.draw(st.integers(2, 90)), data.draw(st.sampled_from([1, 2, 3, 8]))
    values = st.integers(0, 4).map(float)
    points = data.draw(arrays(float, (n, columns), elements=values))
    core = data.draw(st.none() | arrays(float, n, elements=values))
    shared = search(points)
    assert_nearest(shared.neighbours(data.draw(st.integers(1, n - 1))), points)
    assert_minimum_spanning_tree(shared.spanning_edges(core), points, core)


@pytest.mark.parametrize("columns", [2, 9])
@pytest.mark.parametrize("count", [1, 4, 12])
def test_all_searches_break_ties_in_reachability_alike(columns, count):
    points = np.random.default_rng(2).standard_normal((900, columns))
    trees = []
    for search in SEARCHES:
        shared = search(points)
        core = shared.neighbours(4).distance[:, -1]
        shared.neighbours(count)
        trees.append({frozenset(edge) for edge in shared.spanning_edges(core).ends.tolist()})
    assert trees[0] == trees[1] == trees[2]
