"""Each step of the descents, tested so that it cannot be broken or left out unnoticed."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import lsq_linear

from tarc import TARC, RobustTARC, load_example
from tarc.core.cloud import Cloud
from tarc.core.solvers.parameters import Parameters
from tarc.core.solvers.soft.problem import Problem

REAL_DATA = "iris", "wine", "fertility", "noise"


def dense_case(prior="persistence", k=3):
    """A problem, a point (C, μ, b) in it, and its Laplacian written out."""
    cloud = Cloud(np.random.default_rng(0).normal(size=(25, 3)))
    problem = Problem(cloud, Parameters(k, prior, lambda_mu=0.7, radius=1))
    C, b = problem.starting_C(), problem.model.b_max / 2
    S = problem.model.prior.apply(np.eye(25))
    mu = np.random.default_rng(1).uniform(-0.5, 0.5, (k, 3))
    return problem, C, mu, b, np.eye(25) - (1 - 25 * b) * S - b


def test_the_robust_descent_moves_labels_and_lowers_the_objective():
    # With no radius b stays at 0, so only the memberships can lower the objective.
    gains = []
    for key in REAL_DATA:
        for lambda_mu in 0.01, 0.3:
            model = RobustTARC(4, lambda_mu=lambda_mu, radius=0).fit(load_example(key)[0])
            history = model.history_
            assert np.diff(history.objective).max() <= 1e-12
            moved = (history.labels[0] != model.labels_).any()
            assert moved == (history.objective[-1] < history.objective[0])
            gains.append(1 - history.objective[-1] / history.objective[0])
    assert max(gains) > 1e-3


@pytest.mark.parametrize("b_update", ["paper", "worst_case"])
def test_the_robust_b_follows_its_clipped_step(b_update):
    model = RobustTARC(radius=1, tau=1e-7, b_update=b_update).fit(load_example("moons")[0])
    b, gamma = model.history_.b, model.history_.gamma
    step = 1e-7 * gamma[1:] * (1 if b_update == "paper" else -1)
    assert b[1] != b[0]
    assert_allclose(b[1:], np.clip(b[:-1] + step, 0, model.b_max_))


@pytest.mark.parametrize("prior", ["persistence", "euclidean"])
def test_a_step_on_the_memberships_is_a_projected_gradient_step(prior):
    problem, C, mu, b, L = dense_case(prior)
    X, laplacian = problem.blocks.X, problem.laplacian(b, C)
    gradient = L @ C.values + 0.7 * (C.values @ mu - X) @ mu.T
    target = C.values - gradient / (laplacian.norm + 0.7 * np.linalg.norm(mu, 2) ** 2)
    moved = problem.blocks.update_C(C, mu, laplacian, steps=1).values
    # The nearest point of the simplex is max(target − shift, 0), with one shift for each row.
    shift = (target - moved).max(axis=1, keepdims=True)
    assert_allclose(moved, np.maximum(target - shift, 0), atol=1e-12)
    assert_allclose(moved.sum(axis=1), 1)


def test_a_step_on_the_centres_is_a_gradient_step_kept_in_the_box():
    problem, C, mu, _, _ = dense_case()
    X, values = problem.blocks.X, C.values
    for start in mu, 20 * mu:
        target = start - values.T @ (values @ start - X) / np.linalg.norm(values, 2) ** 2
        expected = target.clip(X.min(axis=0), X.max(axis=0))
        assert_allclose(problem.blocks.update_mu(C, start, steps=1), expected)
    assert (expected != target).any()


def test_the_descent_ends_where_the_centres_have_nothing_to_gain():
    X = load_example("iris")[0]
    model, points = TARC(3, lambda_mu=1, tol=1e-10, max_iter=5_000).fit(X), Cloud(X).points
    C, history = model.memberships_, model.history_
    best = [
        lsq_linear(C, column, (column.min(), column.max()), tol=1e-12).cost for column in points.T
    ]
    assert history.kmeans_term[-1] == pytest.approx(sum(best), rel=1e-4)


def test_the_recorded_cut_is_that_of_the_final_memberships_and_b():
    X = load_example("moons", n=60)[0]
    model = TARC(b_update="worst_case", radius=0.3, tau=1e-6).fit(X)
    C, b, S = model.memberships_, model.history_.b[-1], Cloud(X).persistence_prior.dense()
    L = np.eye(60) - (1 - 60 * b) * S - b
    assert b > model.history_.b[0]
    assert model.history_.graph_term[-1] == pytest.approx(np.trace(C.T @ L @ C) / 2)


def test_the_euclidean_prior_is_one_less_the_share_of_the_longest_distance():
    cloud = Cloud(np.array([[0.0], [1], [4]]))
    prior = Problem(cloud, Parameters(prior="euclidean")).prior
    assert_allclose(prior.similarity.dense(), [[1, 0.75, 0], [0.75, 1, 0.25], [0, 0.25, 1]])
    assert_allclose(prior.dense().sum(axis=1), 1)
