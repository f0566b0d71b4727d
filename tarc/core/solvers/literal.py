"""Algorithm 1 as we read it in the paper, with no repairs, so that anyone can check our claims."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tarc.core.cloud import Cloud
from tarc.core.estimators.base import RandomState, checked_points, seed_from
from tarc.core.numerics.tall import distance
from tarc.core.priors.dense import require_dense_size
from tarc.core.solvers.block_model import BlockModel
from tarc.core.solvers.descent import choose_prior, random_memberships, start_generator
from tarc.core.solvers.fit import Fit, renaming_without_gaps
from tarc.core.solvers.history import History, Recorder
from tarc.core.solvers.parameters import Parameters, require_choice, require_number
from tarc.core.solvers.random_graph import GraphLaplacian, mean_adjacency
from tarc.core.solvers.steps import BlockSteps

PAPER_LAMBDA_MU = 0.01
PAPER_THRESHOLD = 0.5
LITERAL_MAX_ITER = 100


@dataclass(frozen=True, eq=False)
class Algorithm1Result:
    """The same attributes as a fitted `TARC`."""

    labels_: np.ndarray
    n_clusters_: int
    cluster_centers_: np.ndarray
    b_max_: float
    history_: History


def algorithm1(
    X: ArrayLike,
    n_clusters: int = 2,
    *,
    threshold: float | None = PAPER_THRESHOLD,
    prior: str = Parameters.prior,
    lambda_mu: float = PAPER_LAMBDA_MU,
    radius: float = Parameters.radius,
    tau: float = Parameters.tau,
    max_iter: int = LITERAL_MAX_ITER,
    random_state: RandomState = Parameters.seed,
) -> Algorithm1Result:
    """Run the paper's Algorithm 1 as printed, on at most 5,000 points. To cluster, use `TARC`.

    X keeps its units, C and μ are only kept non-negative, and a label is the largest entry of a
    row of C. An edge has probability a·S_ij inside a current cluster and b·S_ij across.

    Parameters
    ----------
    X : array-like of shape (n_samples, n_features)
        The points.
    n_clusters : int, default=2
        The most clusters to find.
    threshold : float or None, default=0.5
        An edge is kept if its share of 30 draws exceeds this. None keeps the shares as weights.
    prior : {"persistence", "euclidean"}, default="persistence"
        As in `TARC`.
    lambda_mu, radius, tau : float, default=0.01
        As in `TARC`.
    max_iter : int, default=100
        The most iterations to run.
    random_state : int, RandomState, Generator or None, default=55
        Seeds the start and the graphs.

    Returns
    -------
    result : Algorithm1Result
        With the `labels_`, `n_clusters_`, `cluster_centers_`, `b_max_` and `history_` of `TARC`.

    Examples
    --------
    No edge passes the printed threshold, so nothing is ever cut:

    >>> from tarc import algorithm1, load_example
    >>> X, _ = load_example("moons")
    >>> float(algorithm1(X).history_.graph_term.max())
    0.0
    """
    require_choice("prior", prior, ("persistence", "euclidean"))
    if threshold is not None:
        require_number("threshold", threshold, zero_allowed=True)
        if threshold > 1:
            raise ValueError(f"threshold must lie between 0 and 1, or be None, not {threshold!r}.")
    parameters = Parameters(
        n_clusters, prior, lambda_mu, radius, tau, max_iter=max_iter, seed=seed_from(random_state)
    )
    points = checked_points(X)
    fit = fit_literal(points, Cloud(points), parameters, threshold)
    return Algorithm1Result(fit.labels, fit.n_clusters, fit.centres, fit.b_max, fit.history)


def fit_literal(
    X: np.ndarray, cloud: Cloud, parameters: Parameters, threshold: float | None = PAPER_THRESHOLD
) -> Fit:
    """`cloud` is Cloud(X), and supplies the prior."""
    n = cloud.n
    require_dense_size(n, "Algorithm 1 as printed", "Use TARC.")
    cloud.require_distinct(parameters.n_clusters)
    prior = choose_prior(cloud, parameters.prior, None)
    S, model = prior.dense(), BlockModel(prior, parameters)
    blocks = BlockSteps(X, parameters.lambda_mu, _non_negative, _non_negative)
    rng = start_generator(parameters.seed)
    recorder = Recorder(n)

    def cluster_aware_probabilities() -> np.ndarray:
        labels = C.argmax(axis=1)
        return np.where(labels[:, None] == labels, max(1e-3, 1 + b * (1 - n)), b) * S

    def monte_carlo_laplacian() -> GraphLaplacian:
        mean = mean_adjacency(cluster_aware_probabilities().clip(0, 1), rng)
        return GraphLaplacian(mean if threshold is None else (mean > threshold).astype(float))

    def record(changes: tuple[float, float, float]) -> None:
        # The printed algorithm has no expected graph of its own, so both objectives use its L.
        recorder.record(
            graph_term=L.cut(C),
            kmeans_term=blocks.kmeans_term(C, mu),
            b=b,
            gamma=model.gamma(C, S @ C),
            labels=C.argmax(axis=1),
            changes=changes,
        )

    b = rng.uniform(0, model.b_max)
    C = random_memberships(n, parameters.n_clusters, rng)
    mu = blocks.least_squares_mu(C)
    L = monte_carlo_laplacian()
    record((0.0, 0.0, 0.0))
    for _ in range(parameters.max_iter):
        previous_C, previous_mu, previous_L = C, mu, L
        C = blocks.update_C(C, mu, L)
        mu = blocks.update_mu(C, mu)
        b = model.step(b, model.gamma(C, S @ C))
        L = monte_carlo_laplacian()
        record((distance(C, previous_C), distance(mu, previous_mu), L.distance_to(previous_L)))
        before, after = recorder.objective[-2:]
        if converged := abs(before - after) <= parameters.tol * before:
            break

    labels = C.argmax(axis=1)
    renaming = renaming_without_gaps(labels, parameters.n_clusters)
    history = recorder.history(renaming)
    return Fit(cloud, renaming[labels], history, converged, model.b_max, prior, cloud.merge_tree)


def _non_negative(values: np.ndarray) -> np.ndarray:
    return np.maximum(values, 0)
