"""The paths that only large inputs take, and the promises about threads and compiling."""

import os
import subprocess
import sys
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.cluster.hierarchy import cophenet, linkage
from scipy.sparse import coo_array
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import Delaunay, KDTree
from scipy.spatial.distance import squareform
from sklearn.datasets import make_moons
from threadpoolctl import threadpool_limits

from tarc.core.cloud import Cloud
from tarc.core.geometry import duplicates
from tarc.core.geometry.merge_tree import merge_tree
from tarc.core.geometry.neighbours import nearest_neighbours
from tarc.core.geometry.search.blocks import BlockSearch
from tarc.core.geometry.search.choice import choose_search
from tarc.core.geometry.search.kd_search import KdSearch
from tarc.core.geometry.spanning_tree import spanning_tree
from tarc.core.numerics import compiled, tall
from tarc.core.numerics.lazy import cached_property
from tarc.core.priors import persistence as tree_similarity
from tarc.core.solvers.descent import fit_tarc
from tarc.core.solvers.parameters import Parameters
from tarc.core.solvers.soft import simplex

ROOT = Path(__file__).parents[2]
GRID = np.random.default_rng(0).permutation(np.indices((201, 201)).reshape(2, -1).T).astype(float)


def normal(*shape):
    return np.random.default_rng(0).standard_normal(shape)


def run_python(code, **environment):
    command = [sys.executable, "-c", code]
    result = subprocess.run(
        command, cwd=ROOT, env=os.environ | environment, capture_output=True, text=True
    )
    assert result.returncode == 0, result.stderr
    return result.stdout.strip()


@pytest.mark.parametrize("n", [10_000, compiled.SMALL + 1])
def test_plane_tree_equals_that_of_the_delaunay_graph(n):
    points = make_moons(n, noise=0.05, random_state=0)[0]
    starts, ends = Delaunay(points).vertex_neighbor_vertices
    sources = np.repeat(np.arange(len(points), dtype=ends.dtype), np.diff(starts))
    graph = coo_array((np.linalg.norm(points[sources] - points[ends], axis=1), (sources, ends)))
    assert_allclose(spanning_tree(points).lengths, np.sort(minimum_spanning_tree(graph).data))


def test_neighbours_equal_scipys():
    points = normal(compiled.SMALL + 1, 3)
    distance, index = KDTree(points).query(points, 11)
    neighbours = nearest_neighbours(points, 10)
    assert_array_equal(neighbours.index, index[:, 1:])
    assert_allclose(neighbours.distance, distance[:, 1:])


def test_ties_in_reachability_are_sorted_by_distance():
    points = normal(8_000, 2)
    neighbours = nearest_neighbours(points, 5)
    tree = spanning_tree(points, neighbours.distance[:, -1], neighbours)
    distance = np.linalg.norm(np.subtract(*points[tree.edges.T]), axis=1)
    assert (np.diff(tree.lengths) == 0).any()
    assert_array_equal(np.lexsort((distance, tree.lengths)), np.arange(len(points) - 1))


@pytest.mark.parametrize("columns", [2, 40])
def test_masses_of_duplicates(columns):
    # Comparing all pairs of copies would take many minutes.
    distinct = normal(4, columns)
    lengths = spanning_tree(np.tile(distinct, (50_000, 1))).lengths
    assert not lengths[:-3].any()
    assert_allclose(lengths[-3:], linkage(distinct, "single")[:, 2])


def test_tree_of_depth_n():
    gaps = np.linspace(1, 2, 50_000)
    tree = merge_tree(spanning_tree(np.append(0, np.cumsum(gaps))[:, None]))
    assert_allclose(tree.heights, gaps)
    assert_array_equal(tree.stop - tree.start, np.arange(2, len(gaps) + 2))


def test_results_ignore_threads_and_other_callers(monkeypatch):
    def search(_=None):
        neighbours = nearest_neighbours(GRID, 6)
        cores = None, neighbours.distance[:, -1]
        return neighbours.index, *(spanning_tree(GRID, core, neighbours).edges for core in cores)

    monkeypatch.setattr(compiled, "thread_count", lambda: 1)
    alone = search()
    monkeypatch.setattr(compiled, "thread_count", lambda: 5)
    with ThreadPoolExecutor(4) as pool:
        for together in pool.map(search, range(4)):
            for expected, found in zip(alone, together, strict=True):
                assert_array_equal(found, expected)


def test_one_slow_property_does_not_hold_up_other_objects():
    both_inside = threading.Barrier(2, timeout=30)

    class Visitor:
        @cached_property
        def turn(self):
            return both_inside.wait()

    visitors = Visitor(), Visitor()
    with ThreadPoolExecutor(2) as pool:
        turns = list(pool.map(lambda visitor: visitor.turn, visitors))
    assert sorted(turns) == [0, 1]
    assert [visitor.turn for visitor in visitors] == turns


@pytest.mark.slow
def test_small_fits_never_import_numba():
    code = """
import sys, numpy, tarc
for shape in (160, 2), (20_000, 2), (1000, 50):
    points = numpy.random.default_rng(0).random(shape)
    tarc.TARC(3, max_iter=3).fit(points)
    tarc.RobustTARC("auto").fit(points)
print("numba" in sys.modules)
"""
    assert run_python(code) == "False"


def test_kernels_run_where_nothing_can_be_cached():
    # Numba finds no cache folder for code without a file, just as for a read-only install.
    code = "from tarc.core.numerics.compiled import Kernel; print(Kernel(lambda x: x + 1)(41))"
    assert run_python(code) == "42"


def test_a_compile_interrupts_the_stage_once():
    kernel, heard = compiled.Kernel(lambda start, stop: None), []
    with compiled.showing_compiles(lambda *report: heard.append(report)) as progress:
        progress("Working", 0.3)
        kernel.over(10)
        kernel.over(10)
    compiled.Kernel(lambda: None)()
    assert heard == [("Working", 0.3), (f"{compiled.COMPILING} (part 1)", 0.3), ("Working", 0.3)]


def test_threadpool_limits_bind_the_kernels(monkeypatch):
    pools = compiled._cores_and_pools()[1]
    monkeypatch.setattr(compiled, "_cores_and_pools", lambda: (8, pools))
    for limit in 1, 3:
        with threadpool_limits(limit):
            assert compiled.thread_count() == limit


@pytest.mark.parametrize("columns", [1, 2, 5])
def test_scouts_leave_the_tree_exact(columns):
    rng = np.random.default_rng(columns)
    points = normal(4_000, columns) + 40 * rng.random((7, columns))[rng.integers(7, size=4_000)]
    for core in None, 4 * rng.random(4_000) ** 9:
        found, exact = (search(points).spanning_edges(core) for search in (BlockSearch, KdSearch))
        assert_allclose(np.sort(found.weight), np.sort(exact.weight), rtol=1e-13)


def test_wide_search_keeps_no_square_matrix():
    points = normal(8_000, 40)
    tracemalloc.start()
    spanning_tree(points)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < len(points) ** 2


def test_hopeless_input_is_refused_and_easy_input_of_the_same_shape_is_not(monkeypatch):
    monkeypatch.setattr("tarc.core.geometry.search.choice._TOO_LONG", 5.0)
    with pytest.raises(ValueError, match=r"50,000 rows of 40 columns would take hours.*PCA"):
        spanning_tree(normal(50_000, 40))
    assert isinstance(choose_search(normal(50_000, 2) @ normal(2, 40)), KdSearch)


def test_blocks_take_over_where_a_tree_cannot_prune():
    assert isinstance(choose_search(normal(15_000, 7)), KdSearch)
    assert isinstance(choose_search(normal(15_000, 20)), BlockSearch)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: spanning_tree(np.array([[0.0], [np.nan]])), "NaN, infinity"),
        (lambda: spanning_tree(np.array([[0.0], [1e200]])), "beyond 1e150"),
        (lambda: spanning_tree(np.eye(3), np.ones(2)), "for each point"),
        (lambda: nearest_neighbours(np.eye(3), 3), "0 to 2 neighbours"),
        (lambda: spanning_tree(np.eye(4), None, nearest_neighbours(np.eye(3), 1)), "same points"),
    ],
)
def test_bad_search_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("small", [0, 10**6], ids=["compiled", "numpy"])
@pytest.mark.parametrize(
    "points",
    [normal(400, 3), normal(30, 2).repeat(12, axis=0), GRID[:350], 1.01 ** np.c_[0:400]],
    ids=["gaussian", "duplicates", "ties", "depth n"],
)
def test_tree_products_equal_the_cophenetic_form(monkeypatch, small, points):
    for module in compiled, tree_similarity:
        monkeypatch.setattr(module, "SMALL", small)
    scales = squareform(cophenet(linkage(points, "single")))
    S, V = 1 - scales / scales.max(), normal(len(points), 3)
    operator = tree_similarity.TreeSimilarity(merge_tree(spanning_tree(points)))
    assert_allclose(operator.apply(V), S @ V, atol=1e-10)
    assert_allclose(operator.apply_squared(V), S**2 @ V, atol=1e-10)


@pytest.mark.parametrize("k", [1, 2, 3, 11])
@pytest.mark.parametrize("n", [50, compiled.SMALL + 1])
def test_simplex_projection_is_optimal(n, k):
    rows = normal(n, k).round(1)
    projected = simplex.onto_simplex(rows)
    assert projected.min() >= 0
    assert_allclose(projected.sum(axis=1), 1)
    # No corner of the simplex lies at an acute angle from the projection.
    residual = rows - projected
    assert (residual.max(axis=1) <= (residual * projected).sum(axis=1) + 1e-12).all()


@pytest.mark.parametrize("collide", [False, True])
def test_first_copies_by_hand(monkeypatch, collide):
    if collide:
        monkeypatch.setattr(duplicates, "_fingerprints", lambda rows: np.zeros(len(rows)))
    points = np.array([[0.0, 1], [1, 0], [-0.0, 1], [1, 1], [1, 0]])
    assert duplicates.first_copies(points).tolist() == [0, 1, 0, 3, 1]


def test_large_fits_do_not_stop_at_the_saddle():
    cloud = Cloud(make_moons(100_000, noise=0.1, random_state=0)[0])
    ends = [fit_tarc(cloud, Parameters(seed=seed)).history.objective[-1] for seed in range(6)]
    assert_allclose(ends, min(ends), rtol=1e-3)


@pytest.mark.parametrize(("n", "k", "d"), [(7, 2, 3), (70_001, 3, 2), (900, 10, 200)])
@pytest.mark.parametrize("order", ["C", "F"])
def test_tall_arithmetic_equals_numpys(n, k, d, order):
    A, X, small = np.asarray(normal(n, k), order=order), normal(n, d) + 1, normal(d, k)
    B = tall.times(X, small)
    assert_allclose(B, X @ small, atol=1e-10)
    assert_allclose(tall.cross(A, X), A.T @ X, atol=1e-8)
    assert tall.inner(A, B) == pytest.approx((A * B).sum())
    assert tall.distance(A, B) == pytest.approx(np.linalg.norm(A - B))
