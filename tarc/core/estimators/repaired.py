"""`TARC` and the paper's similarity matrix."""

from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from tarc.core.cloud import Cloud
from tarc.core.estimators.base import BaseTARC, RandomState, checked_points, seed_from
from tarc.core.priors.dense import require_dense_size
from tarc.core.priors.persistence import TreeSimilarity
from tarc.core.solvers.descent import fit_tarc
from tarc.core.solvers.parameters import Parameters


class TARC(BaseTARC):
    """Topology-aware randomised clustering: K-means plus a graph cut.

    Minimises ½ Tr(Cᵀ L C) + (λμ/2) ‖X − Cμ‖² over soft memberships C and centres μ. L is the
    Laplacian of a random graph with edge probabilities B(b) = (1 − nb) S + b 11ᵀ, where S is the
    prior. X is centred and scaled as a whole first, so its offset and unit do not matter.

    Parameters
    ----------
    n_clusters : the most clusters to find.
    prior : "persistence" (from the H0 barcode), "euclidean" (1 − d / d_max) or "precomputed"
        (pass `similarity` to `fit`). The last two take at most 5,000 points.
    lambda_mu : weight of the K-means term. Small follows shapes; large gives round clusters.
    radius : r, how far B(b) may stray from S. It sets `b_max_`.
    tau : τ, the step size for b.
    graph : "expected" uses the mean Laplacian; "sampled" draws 30 graphs in each iteration, and
        takes at most 5,000 points.
    b_update : "paper" moves b down the objective; "worst_case" moves it up.
    init : "random" or "k-means".
    max_iter, tol : stop after this many iterations, or at this relative change in the objective.
    random_state : seeds the start and the sampled graphs.

    Attributes
    ----------
    labels_ : (n,) from 0 to `n_clusters_` − 1.
    n_clusters_ : the number found, which may be fewer than asked for.
    cluster_centers_ : (n_clusters_, d) each cluster's mean, in the data's units.
    b_max_ : the upper bound on b.
    history_ : the objective, b and more for each iteration; index 0 is the start.
    n_iter_ : iterations run.
    """

    def __init__(
        self,
        n_clusters: int = 2,
        *,
        prior: str = Parameters.prior,
        lambda_mu: float = Parameters.lambda_mu,
        radius: float = Parameters.radius,
        tau: float = Parameters.tau,
        graph: str = Parameters.graph,
        b_update: str = Parameters.b_update,
        init: str = Parameters.init,
        max_iter: int = Parameters.max_iter,
        tol: float = Parameters.tol,
        random_state: RandomState = Parameters.seed,
    ) -> None:
        self.n_clusters = n_clusters
        self.prior = prior
        self.lambda_mu = lambda_mu
        self.radius = radius
        self.tau = tau
        self.graph = graph
        self.b_update = b_update
        self.init = init
        self.max_iter = max_iter
        self.tol = tol
        self.random_state = random_state

    def fit(self, X: ArrayLike, y: object = None, *, similarity: ArrayLike | None = None) -> Self:
        """Cluster X, of shape (n, d). `similarity` is the (n, n) precomputed prior."""
        arguments = self.get_params()
        parameters = Parameters(seed=seed_from(arguments.pop("random_state")), **arguments)
        self._keep(fit_tarc(self._checked_cloud(X), parameters, similarity=similarity))
        return self


def persistence_similarity(X: ArrayLike) -> np.ndarray:
    """The paper's (n, n) matrix S_ij = 1 − ε_ij / ε_max, before Sinkhorn, for up to 5,000 points.

    ε_ij is the distance at which points i and j first lie in one component of the Rips complex.
    """
    points = checked_points(X)
    require_dense_size(
        len(points), "persistence_similarity", "Take a sample; TARC needs no matrix."
    )
    return TreeSimilarity(Cloud(points).merge_tree).dense()
