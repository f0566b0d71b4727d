"""The two Laplacians that the soft solver can descend on, each with its stopping rule."""

from collections.abc import Sequence

import numpy as np

from tarc.core.numerics.lazy import cached_property, remembering_last
from tarc.core.numerics.tall import inner
from tarc.core.solvers.block_model import BlockModel
from tarc.core.solvers.random_graph import GraphLaplacian, mean_adjacency

SETTLING_WINDOW = 15


class _Products:
    """What the gradient, the cut and γ all need of one C. S C is the dear part of an iteration."""

    def __init__(self, model: BlockModel, C: np.ndarray) -> None:
        self._model, self.C, self.SC = model, C, model.prior.apply(C)

    @cached_property
    def gamma(self) -> float:
        return self._model.gamma(self.C, self.SC)

    @cached_property
    def prior_trace(self) -> float:
        """Tr(Cᵀ (I − S) C)."""
        return inner(self.C, self.C) - inner(self.C, self.SC)


class ExpectedGraph:
    """L = I − B(b), for which the objective provably descends."""

    def __init__(self, model: BlockModel, b: float) -> None:
        self.model, self.b = model, b
        self._products = remembering_last(lambda C: _Products(model, C))

    @property
    def norm(self) -> float:
        return self.model.laplacian_norm(self.b)

    def apply(self, vectors: np.ndarray) -> np.ndarray:
        return self.model.laplacian_product(self.b, vectors, self._products(vectors).SC)

    def cut(self, C: np.ndarray) -> float:
        """½ Tr(Cᵀ L C)."""
        return self.expected_cut(C)

    def gamma(self, C: np.ndarray) -> float:
        return self._products(C).gamma

    def expected_cut(self, C: np.ndarray) -> float:
        """½ Tr(Cᵀ E[L] C)."""
        products = self._products(C)
        return max(products.prior_trace - (self.b and self.b * products.gamma), 0.0) / 2

    def realised_cut(self, C: np.ndarray) -> float | None:
        """The cut on the graph really used, where that is not the expected one."""
        return None

    def move_to(self, b: float) -> float:
        """Update L for a new b, and return how far it moved."""
        change, self.b = self.model.laplacian_change(self.b, b), b
        return change

    def has_settled(self, objective: Sequence[float], tol: float) -> bool:
        return abs(objective[-2] - objective[-1]) <= tol * objective[-2]


class SampledGraph(ExpectedGraph):
    """The Laplacian of the mean of 30 graphs, drawn afresh from B(b) in each iteration."""

    def __init__(
        self, model: BlockModel, dense_prior: np.ndarray, b: float, rng: np.random.Generator
    ) -> None:
        super().__init__(model, b)
        self._dense_prior, self._rng = dense_prior, rng
        self._laplacian = self._draw()

    @property
    def norm(self) -> float:
        return self._laplacian.norm

    def apply(self, vectors: np.ndarray) -> np.ndarray:
        return self._laplacian.apply(vectors)

    def cut(self, C: np.ndarray) -> float:
        return self._laplacian.cut(C)

    def realised_cut(self, C: np.ndarray) -> float:
        return self.cut(C)

    def move_to(self, b: float) -> float:
        self.b, previous = b, self._laplacian
        self._laplacian = self._draw()
        return self._laplacian.distance_to(previous)

    def has_settled(self, objective: Sequence[float], tol: float) -> bool:
        """Sampling noise never dies down, so stop once a window's mean no longer improves."""
        if len(objective) <= 2 * SETTLING_WINDOW:
            return False
        earlier, latest = np.reshape(objective[-2 * SETTLING_WINDOW :], (2, -1)).mean(axis=1)
        return bool(earlier - latest <= tol * earlier)

    def _draw(self) -> GraphLaplacian:
        probabilities = self.model.edge_probabilities(self.b, self._dense_prior)
        return GraphLaplacian(mean_adjacency(probabilities, self._rng))
