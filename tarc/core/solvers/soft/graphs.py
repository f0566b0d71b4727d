"""The Laplacians that the soft solvers descend on: the expected one, and those of drawn graphs."""

from dataclasses import dataclass
from typing import Protocol, Self

import numpy as np
from scipy.sparse import csr_array, diags_array
from scipy.sparse.linalg import eigsh, norm

from tarc.core.numerics.tall import inner
from tarc.core.solvers.block_model import BlockModel
from tarc.core.solvers.soft.memberships import Memberships


class Laplacian(Protocol):
    @property
    def norm(self) -> float:
        """An upper bound on ‖L‖₂."""

    @property
    def expected(self) -> "Laplacian":
        """E[L], where that is known, and otherwise L."""

    def apply(self, C: Memberships) -> np.ndarray:
        """L C, as a new array."""

    def cut(self, C: Memberships) -> float:
        """½ Tr(Cᵀ L C)."""

    def distance_to(self, other: Self) -> float:
        """In the Frobenius norm."""


@dataclass(eq=False)
class ExpectedLaplacian:
    """L = I − B(b), for which the objective provably descends."""

    model: BlockModel
    b: float

    @property
    def norm(self) -> float:
        return self.model.laplacian_norm(self.b)

    @property
    def expected(self) -> Laplacian:
        return self

    def apply(self, C: Memberships) -> np.ndarray:
        return self.model.laplacian_product(self.b, C.values, C.smoothed)

    def cut(self, C: Memberships) -> float:
        return max(C.prior_trace - (self.b and self.b * C.gamma), 0.0) / 2

    def distance_to(self, other: Self) -> float:
        return self.model.laplacian_change(self.b, other.b)


class GraphLaplacian:
    """L = D − A for one weighted graph."""

    def __init__(self, adjacency: csr_array, expected: ExpectedLaplacian | None = None) -> None:
        self.matrix = csr_array(diags_array(adjacency.sum(axis=1)) - adjacency)
        self.norm = self._largest_eigenvalue() if adjacency.count_nonzero() else 0.0
        self._expected = expected

    @property
    def expected(self) -> Laplacian:
        return self._expected or self

    def apply(self, C: Memberships) -> np.ndarray:
        return self.matrix @ C.values if self.norm else 0 * C.values

    def cut(self, C: Memberships) -> float:
        return inner(C.values, self.apply(C)) / 2 if self.norm else 0.0

    def distance_to(self, other: Self) -> float:
        return 0.0 if other is self else float(norm(self.matrix - other.matrix))

    def _largest_eigenvalue(self) -> float:
        n = self.matrix.shape[0]
        if n <= 32:
            return float(np.linalg.eigvalsh(self.matrix.toarray())[-1])
        tolerance = 1e-3
        start = np.cos(np.arange(n))  # fixed, so that a seed decides the whole fit
        estimate = eigsh(self.matrix, 1, v0=start, tol=tolerance, return_eigenvectors=False)
        return float(estimate[0]) * (1 + tolerance)
