"""T-ARC's block coordinate descent, with soft memberships C."""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from sklearn.cluster import KMeans

from tarc.core.cloud import Cloud
from tarc.core.numerics.tall import distance
from tarc.core.priors.balanced import BalancedSimilarity
from tarc.core.priors.dense import precomputed_similarity, require_dense_size
from tarc.core.solvers.block_model import BlockModel
from tarc.core.solvers.fit import Fit, Progress, no_progress, renaming_without_gaps
from tarc.core.solvers.graphs import ExpectedGraph, SampledGraph
from tarc.core.solvers.history import Recorder
from tarc.core.solvers.parameters import Parameters
from tarc.core.solvers.simplex import onto_simplex
from tarc.core.solvers.steps import BlockSteps

_SADDLE_POINTS = 200
_LEAST_SPREAD = 1e-3  # so that a fit still ends where equal rows really are the minimum


def fit_tarc(
    cloud: Cloud,
    parameters: Parameters,
    progress: Progress = no_progress,
    similarity: ArrayLike | None = None,
) -> Fit:
    """Minimise ½ Tr(Cᵀ L C) + (λμ/2) ‖X − Cμ‖², with rows of C on the simplex and μ in X's box."""
    if parameters.graph == "sampled":
        require_dense_size(cloud.n, "The sampled graph", "Use the expected graph.")
    cloud.require_distinct(parameters.n_clusters)
    progress("Building the prior", 0.0)
    prior = choose_prior(cloud, parameters.prior, similarity)
    layout = _Layout(cloud, prior, parameters)
    model = BlockModel(layout.prior, parameters)
    rng = start_generator(parameters.seed)
    X = layout.arrange(cloud.points)
    blocks = BlockSteps(X, parameters.lambda_mu, onto_simplex, partial(into_box, cloud.box))

    b = rng.uniform(0, model.b_max)
    C = layout.arrange(starting_memberships(cloud, parameters, rng))
    mu = blocks.least_squares_mu(C)
    sampled = parameters.graph == "sampled"
    graph = SampledGraph(model, prior.dense(), b, rng) if sampled else ExpectedGraph(model, b)
    recorder = Recorder(cloud.n)
    tracked = layout.places[recorder.rows]

    def record(changes: tuple[float, float, float]) -> None:
        recorder.record(
            graph_term=graph.expected_cut(C),
            realised_graph_term=graph.realised_cut(C),
            kmeans_term=blocks.kmeans_term(C, mu),
            b=graph.b,
            gamma=graph.gamma(C),
            labels=read_labels(C, tracked),
            changes=changes,
        )

    def has_settled() -> bool:
        within = partial(graph.has_settled, recorder.objective)
        return within(parameters.tol) and within(parameters.tol * saddle_caution(blocks.gram(C)))

    record((0.0, 0.0, 0.0))
    for iteration in range(1, parameters.max_iter + 1):
        previous_C, previous_mu = C, mu
        C = blocks.update_C(C, mu, graph)
        mu = blocks.update_mu(C, mu)
        b = model.step(b, graph.gamma(C))
        change_L = graph.move_to(b)
        record((distance(C, previous_C), distance(mu, previous_mu), change_L))
        progress("Descending", 0.4 + 0.6 * iteration / (iteration + 25))
        if converged := has_settled():
            break

    labels = read_labels(C, layout.places)
    renaming = renaming_without_gaps(labels, parameters.n_clusters)
    history = recorder.history(renaming)
    return Fit(cloud, renaming[labels], history, converged, model.b_max, prior, cloud.merge_tree)


class _Layout:
    """The order in which the solver holds the rows: the merge tree's, where that is quicker."""

    def __init__(self, cloud: Cloud, prior: BalancedSimilarity, parameters: Parameters) -> None:
        # Equal rows all read their label from the place of the first.
        self.prior, self._order, self.places = prior, np.arange(cloud.n), cloud.first_copy
        if parameters.prior == "persistence" and parameters.graph == "expected":
            self.prior, self._order = cloud.ordered_persistence_prior, cloud.merge_tree.order
            self.places = cloud.merge_tree.position[cloud.first_copy]

    def arrange(self, rows: np.ndarray) -> np.ndarray:
        return np.asfortranarray(rows.take(self._order, axis=0))


def choose_prior(cloud: Cloud, kind: str, similarity: ArrayLike | None) -> BalancedSimilarity:
    if kind == "precomputed":
        if similarity is None:
            raise ValueError("prior='precomputed' needs the matrix: call fit(X, similarity=S).")
        return BalancedSimilarity(precomputed_similarity(similarity, cloud.n))
    if similarity is not None:
        raise ValueError(f"prior={kind!r} would ignore similarity. Set prior='precomputed'.")
    return cloud.euclidean_prior if kind == "euclidean" else cloud.persistence_prior


def into_box(box: tuple[np.ndarray, np.ndarray], mu: np.ndarray) -> np.ndarray:
    return np.minimum(np.maximum(mu, box[0]), box[1])


def start_generator(seed: int) -> np.random.Generator:
    """A stream apart from default_rng(seed), which may well have drawn the data."""
    return np.random.default_rng(seed).spawn(1)[0]


def random_memberships(n: int, n_clusters: int, rng: np.random.Generator) -> np.ndarray:
    C = rng.random((n, n_clusters))
    return C / np.einsum("ij->i", C)[:, None]


def starting_memberships(
    cloud: Cloud, parameters: Parameters, rng: np.random.Generator
) -> np.ndarray:
    k = parameters.n_clusters
    if parameters.init == "random":
        return random_memberships(cloud.n, k, rng)
    kmeans = KMeans(k, n_init=10, random_state=rng.integers(2**31))
    return np.eye(k)[kmeans.fit_predict(cloud.points)]


def saddle_caution(gram: np.ndarray) -> float:
    """A factor that tightens the tolerance while the rows of C are nearly all alike, given CᵀC.

    Equal rows are a saddle. The first steps away from it change the objective in proportion to
    the rows' spread, which with many points or a small λμ would pass for convergence.
    """
    sizes = gram.sum(axis=0)  # Cᵀ1, because each row of C sums to 1
    n = sizes.sum()
    spread = gram.trace() - sizes @ sizes / n
    return float(min(1, _SADDLE_POINTS * max(spread, _LEAST_SPREAD) / n))


def read_labels(C: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """A point joins the cluster in which it stands furthest above the average membership."""
    return (C.T.take(rows, axis=1) - C.sum(axis=0)[:, None] / len(C)).argmax(axis=0)
