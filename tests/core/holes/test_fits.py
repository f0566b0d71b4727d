"""`homology` through the estimators."""

import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.metrics import adjusted_rand_score as ari

from benchmarks import holes_battery as battery
from tarc import TARC, RobustTARC, load_example
from tarc.core.cloud import Cloud
from tarc.core.holes.groups import count_shapes
from tarc.core.solvers.descent import fit_tarc
from tarc.core.solvers.parameters import Parameters
from tarc.core.solvers.robust.descent import fit_robust
from tarc.core.solvers.robust.suggestion import suggest_clusters
from tarc.examples import holes as examples

pytest.importorskip("gudhi")
both = pytest.mark.parametrize("estimator", [TARC, RobustTARC])
LINE = np.linspace(0, 1, 40)[:, None]


def spectacles(n=180, seed=0):
    return examples.spectacles(n, 0.008, np.random.default_rng(seed))


@pytest.mark.parametrize("lambda_mu", [0.01, 0.05])
def test_tarc_finds_the_four_circles_of_the_eights(lambda_mu):
    behind = []
    for seed in 55, *range(9):
        X, truth = load_example("eights", seed=seed)
        labels = TARC(4, homology=1, lambda_mu=lambda_mu, random_state=seed).fit_predict(X)
        table = np.histogram2d(truth, labels, 4)[0]
        assert sorted(table.argmax(axis=1)) == [0, 1, 2, 3]
        # Noise mixes the circles where they touch, so compare with knowing their true centres.
        centres = np.array([X[truth == circle].mean(axis=0) for circle in range(4)])
        nearest = np.linalg.norm(X[:, None] - centres, axis=2).argmin(axis=1)
        behind.append(np.sum(nearest == truth) - table.max(axis=1).sum())
    assert np.mean(behind) <= 5


@both
@pytest.mark.parametrize(
    ("shape", "n", "sigma", "homology"),
    [
        (examples.spectacles, 180, 0.008, 1),
        (examples.theta, 200, 0.008, 1),
        (examples.ball_and_hoop, 300, 0.02, 2),
    ],
)
def test_only_holes_solve_their_examples(estimator, shape, n, sigma, homology):
    scores = []
    for seed in range(3):
        X, truth = shape(n, sigma, np.random.default_rng(seed))
        k = truth.max() + 1
        scores.append([ari(truth, estimator(k, homology=h).fit_predict(X)) for h in (0, homology)])
    without, with_holes = np.transpose(scores)
    assert with_holes.min() > 0.85
    assert without.mean() < with_holes.mean() - 0.1


@pytest.mark.slow
@pytest.mark.parametrize(
    "family",
    [battery.rings_in_a_frame, battery.wheel, battery.wedge_in_6d],
    ids=lambda f: f.__name__,
)
def test_struts_nested_rings_and_six_columns(family):
    X, truth = battery.generate(family, 1)
    assert ari(truth, RobustTARC(truth.max(), homology=2).fit_predict(X)) > 0.85


@pytest.mark.slow
@pytest.mark.parametrize(
    "family",
    [battery.sparse_beside_dense, battery.ring_through_a_sphere, battery.crossing_rings],
    ids=lambda f: f.__name__,
)
def test_sparse_loops_and_rings_that_pass_through_other_shapes(family):
    samples = [battery.generate(family, seed) for seed in range(20, 25)]
    scores = [ari(y, RobustTARC(y.max(), homology=2).fit_predict(X)) for X, y in samples]
    assert np.median(scores) > 0.85


@pytest.mark.slow
def test_the_order_of_thinned_rows_changes_nothing():
    X = spectacles(3_000)[0]
    order = np.random.default_rng(0).permutation(len(X))
    model = RobustTARC(3, homology=1)
    assert_array_equal(model.fit_predict(X)[order], model.fit_predict(X[order]))


@pytest.mark.slow
def test_tarc_keeps_groups_with_one_centre_until_the_kmeans_term_is_strong():
    cloud = Cloud(battery.generate(battery.wheel, 1)[0])
    usual, strong = (fit_tarc(cloud, Parameters(3, lambda_mu=x, homology=1)) for x in (0.05, 10))
    assert_array_equal(usual.labels, usual.holes.groups)
    assert strong.moved > cloud.n / 20


@pytest.mark.parametrize("solver", [fit_tarc, fit_robust])
def test_the_prior_is_doubly_stochastic_and_the_objective_descends(solver):
    fit = solver(Cloud(spectacles()[0]), Parameters(3, homology=1))
    assert len(fit.holes.used) == 2
    assert fit.holes.verdict.startswith("The prior uses 2 loops")
    S = fit.prior.apply(np.eye(180))
    assert_allclose(S, S.T, atol=1e-12)
    assert_allclose(S.sum(axis=1), 1)
    assert S.min() >= 0
    assert np.linalg.eigvalsh(S)[0] > -1e-9
    assert fit.prior.squared_norm == pytest.approx(np.square(S).sum())
    assert (np.diff(fit.history.objective) <= 1e-9).all()


@pytest.mark.parametrize(
    ("key", "count"),
    [
        ("eights", 4),
        ("theta", 3),
        ("spectacles", 3),
        ("ball_and_hoop", 2),
        ("moons", 0),
        ("noise", 0),
    ],
)
def test_the_holes_count_their_shapes_on_most_seeds(key, count):
    counts = [count_shapes(Cloud(load_example(key, seed=seed)[0]), 2) for seed in range(5)]
    assert counts.count(count) >= 4


@pytest.mark.parametrize("seed", range(8))
def test_four_is_always_among_the_suggestions_for_the_eights(seed):
    suggestion = suggest_clusters(Cloud(load_example("eights", seed=seed)[0]), homology=1)
    assert 4 in (suggestion.n_clusters, *suggestion.alternatives)


def test_auto_takes_the_count_of_shapes():
    assert RobustTARC("auto", homology=1).fit(load_example("theta")[0]).n_clusters_ == 3


def test_tarc_keeps_a_group_whose_centre_lies_between_the_others():
    for seed in range(8):
        X, truth = load_example("theta", seed=seed)
        assert ari(truth, TARC(3, homology=1).fit_predict(X)) > 0.85


def test_the_sampled_graph_takes_the_same_prior():
    X, truth = spectacles()
    assert ari(truth, TARC(3, homology=1, graph="sampled").fit_predict(X)) > 0.85


@both
@pytest.mark.parametrize(
    ("key", "k", "message"),
    [
        ("noise", 2, "no real holes"),
        ("two_sets", 2, "no real holes"),
        ("interlocked", 2, "2 loops"),
    ],
)
def test_h0_stands_and_says_so_where_holes_do_not_help(estimator, key, k, message):
    X = load_example(key)[0]
    with pytest.warns(UserWarning, match=f"Found {message}.*the prior is H0's"):
        labels = estimator(k, homology=2).fit_predict(X)
    assert_array_equal(labels, estimator(k).fit_predict(X))


def test_a_ring_of_separate_blobs_keeps_its_blobs():
    truth = np.arange(480) % 8
    angles = 2 * np.pi * truth / 8
    X = np.column_stack([np.cos(angles), np.sin(angles)])
    X += 0.12 * np.random.default_rng(0).normal(size=X.shape)
    with pytest.warns(UserWarning, match="the prior is H0's"):
        assert ari(truth, RobustTARC(8, homology=1).fit_predict(X)) > 0.95


@both
def test_units_offsets_empty_columns_and_copies_change_nothing(estimator):
    X = spectacles()[0]
    labels = estimator(3, homology=1).fit_predict(X)
    for changed in 1e-150 * X, 1e6 * X + 1e7, np.pad(X, ((0, 0), (2, 3))), np.vstack([X, X]):
        assert ari(labels, estimator(3, homology=2).fit_predict(changed)[:180]) > 0.97


def test_many_rows_go_through_landmarks():
    X, truth = spectacles(4_000)
    fit = fit_robust(Cloud(X), Parameters(3, homology=1))
    assert fit.holes.route.endswith("landmarks")
    assert ari(truth, fit.labels) > 0.9


@both
@pytest.mark.filterwarnings("ignore:Found no real holes")
@pytest.mark.parametrize(
    "X",
    [
        LINE,
        LINE * [1, 2, 3],
        np.indices((7, 7)).reshape(2, -1).T,
        np.indices((4, 4, 4)).reshape(3, -1).T,
        np.indices((2,) * 5).reshape(5, -1).T,
        np.eye(6),
        np.repeat(np.eye(3), 20, axis=0),
        np.array([[0, 0], [1, 1]]),
    ],
    ids=["column", "collinear", "grid", "3-D grid", "cube", "simplex", "copies", "two"],
)
def test_degenerate_input_gets_h0s_answer(estimator, X):
    assert_array_equal(estimator(homology=2).fit_predict(X), estimator().fit_predict(X))


@both
def test_one_point_repeated_is_one_cluster(estimator):
    with pytest.warns(UserWarning, match="no real holes"):
        assert not estimator(1, homology=2).fit_predict(np.ones((5, 4))).any()


@both
@pytest.mark.parametrize("homology", [-1, 3, 1.0, True, "loops"])
def test_a_wrong_homology_is_named(estimator, homology):
    with pytest.raises(ValueError, match="homology must be"):
        estimator(homology=homology).fit(LINE)


@both
def test_without_gudhi_the_message_names_the_remedy(estimator, monkeypatch):
    monkeypatch.setitem(sys.modules, "gudhi", None)
    with pytest.raises(ValueError, match="pip install gudhi"):
        estimator(homology=1).fit(LINE)
