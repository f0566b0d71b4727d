"""Algorithm 1 as we read it in the paper, with no repairs, so that anyone can check our claims."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array
from scipy.special import betaincinv

from tarc.core.cloud import Cloud
from tarc.core.estimators.base import RandomState, checked_points, seed_from
from tarc.core.numerics.lazy import cached_property
from tarc.core.priors.balanced import Prior
from tarc.core.priors.dense import require_dense_size
from tarc.core.solvers.descent import descend
from tarc.core.solvers.fit import Fit
from tarc.core.solvers.history import History
from tarc.core.solvers.parameters import Parameters, require_choice, require_number
from tarc.core.solvers.random_graph import GRAPHS_PER_DRAW
from tarc.core.solvers.soft.graphs import GraphLaplacian, Laplacian
from tarc.core.solvers.soft.memberships import Memberships
from tarc.core.solvers.soft.momentum import Momentum
from tarc.core.solvers.soft.problem import Problem
from tarc.core.solvers.soft.steps import BlockSteps
from tarc.refusal import Refusal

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
            raise Refusal(f"threshold must lie between 0 and 1, or be None, not {threshold!r}.")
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
    require_dense_size(cloud.n, "Algorithm 1 as printed", "Use TARC.")
    problem = PrintedProblem(X, cloud, parameters, threshold)
    return descend(problem, Momentum(problem.blocks, enabled=False))


class PrintedProblem(Problem):
    """Each method undoes one of the repairs."""

    def __init__(
        self, X: np.ndarray, cloud: Cloud, parameters: Parameters, threshold: float | None
    ) -> None:
        super().__init__(cloud, replace(parameters, graph="expected", init="random"))
        self._X, self._threshold = X, threshold
        S = self.prior.dense()
        self._first, self._second = np.nonzero(np.triu(_least_chance(threshold or 0) < S, 1))
        self._similarity = S[self._first, self._second].clip(max=1)
        self._drawn: tuple[np.ndarray, Laplacian] | None = None

    @cached_property
    def blocks(self) -> BlockSteps:
        X = np.asfortranarray(self._X)
        return BlockSteps(X, self.parameters.lambda_mu, _non_negative, _non_negative)

    def laplacian(self, b: float, C: Memberships) -> Laplacian:
        n, labels = self.cloud.n, C.values.argmax(axis=1)
        inside = labels[self._first] == labels[self._second]
        chances = np.where(inside, max(1e-3, 1 + b * (1 - n)), b) * self._similarity
        weights = self.rng.binomial(GRAPHS_PER_DRAW, chances) / GRAPHS_PER_DRAW
        if self._threshold is not None:
            weights = (weights > self._threshold).astype(float)
        if self._drawn is None or not np.array_equal(weights, self._drawn[0]):
            kept = weights > 0
            upper = csr_array((weights[kept], (self._first[kept], self._second[kept])), (n, n))
            self._drawn = weights, GraphLaplacian(upper + upper.T)
        return self._drawn[1]

    def scores(self, C: Memberships, places: np.ndarray) -> np.ndarray:
        return C.values.T.take(places, axis=1)

    def has_settled(self) -> bool:
        last = self.objective[-2:]
        return len(last) == 2 and abs(last[0] - last[1]) <= self.parameters.tol * last[0]

    def _layout(self) -> tuple[Prior, np.ndarray, np.ndarray]:
        return self.prior, np.arange(self.cloud.n), np.arange(self.cloud.n)


def _least_chance(threshold: float) -> float:
    """Edges less likely than this need no draw: they pass the threshold under once in 2⁵³."""
    needed = min(int(threshold * GRAPHS_PER_DRAW) + 1, GRAPHS_PER_DRAW)
    return float(betaincinv(needed, GRAPHS_PER_DRAW - needed + 1, 2.0**-53))


def _non_negative(values: np.ndarray) -> np.ndarray:
    return np.maximum(values, 0)
