"""Monte Carlo draws of the block model's graph."""

import numpy as np
from scipy.sparse import csr_array, diags_array
from scipy.sparse.linalg import eigsh, norm

from tarc.core.numerics.tall import inner

GRAPHS_PER_DRAW = 30


def mean_adjacency(
    probabilities: np.ndarray, rng: np.random.Generator, graphs: int = GRAPHS_PER_DRAW
) -> csr_array:
    """The mean of `graphs` undirected Bernoulli graphs without loops."""
    upper = csr_array(rng.binomial(graphs, np.triu(probabilities, 1))) / graphs
    return upper + upper.T


class GraphLaplacian:
    """L = D − A for one weighted graph."""

    def __init__(self, adjacency: csr_array) -> None:
        self.matrix = csr_array(diags_array(adjacency.sum(axis=1)) - adjacency)
        self.norm = self._largest_eigenvalue() if adjacency.count_nonzero() else 0.0

    def apply(self, vectors: np.ndarray) -> np.ndarray:
        return self.matrix @ vectors

    def cut(self, C: np.ndarray) -> float:
        """½ Tr(Cᵀ L C)."""
        return inner(C, self.apply(C)) / 2

    def distance_to(self, other: "GraphLaplacian") -> float:
        return float(norm(self.matrix - other.matrix))

    def _largest_eigenvalue(self) -> float:
        n = self.matrix.shape[0]
        if n <= 32:
            return float(np.linalg.eigvalsh(self.matrix.toarray())[-1])
        tolerance = 1e-3
        start = np.cos(np.arange(n))  # fixed, so that a seed decides the whole fit
        estimate = eigsh(self.matrix, 1, v0=start, tol=tolerance, return_eigenvectors=False)
        return float(estimate[0]) * (1 + tolerance)
