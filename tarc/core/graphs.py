"""The two Laplacians that the soft solver can descend on, each with its stopping rule."""

from collections.abc import Sequence

import numpy as np

from tarc.core.block_model import BlockModel
from tarc.core.random_graph import GraphLaplacian, mean_adjacency

SETTLING_WINDOW = 15


class ExpectedGraph:
    """L = I − B(b), for which the objective provably descends."""

    def __init__(self, model: BlockModel, b: float) -> None:
        self.model, self.b = model, b
        self._last_product: tuple[np.ndarray, np.ndarray] | None = None

    @property
    def norm(self) -> float:
        return self.model.laplacian_norm(self.b)

    def apply(self, vectors: np.ndarray) -> np.ndarray:
        return self.model.laplacian_product(self.b, vectors, self._prior_product(vectors))

    def gamma(self, C: np.ndarray) -> float:
        return self.model.gamma(C, self._prior_product(C))

    def expected_cut(self, C: np.ndarray) -> float:
        """½ Tr(Cᵀ E[L] C)."""
        LC = self.model.laplacian_product(self.b, C, self._prior_product(C))
        return max(float(np.vdot(C, LC)) / 2, 0.0)

    def realised_cut(self, C: np.ndarray) -> float | None:
        """The cut on the graph really used, where that is not the expected one."""
        return None

    def move_to(self, b: float) -> float:
        """Update L for a new b, and return how far it moved."""
        change, self.b = self.model.laplacian_change(self.b, b), b
        return change

    def has_settled(self, objective: Sequence[float], tol: float) -> bool:
        return abs(objective[-2] - objective[-1]) <= tol * objective[-2]

    def _prior_product(self, C: np.ndarray) -> np.ndarray:
        # S C is the dear part of an iteration, and γ, the cut and the next gradient all need it.
        if self._last_product is None or self._last_product[0] is not C:
            self._last_product = C, self.model.prior.apply(C)
        return self._last_product[1]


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

    def realised_cut(self, C: np.ndarray) -> float:
        return float(np.vdot(C, self.apply(C))) / 2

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
