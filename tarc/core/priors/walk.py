"""The geometric part of the prior: two steps of a random walk between neighbours."""

import numpy as np
from scipy.sparse import csr_array, eye_array

from tarc.core.priors.balanced import sinkhorn_scaling
from tarc.core.tuning import Tuning


class Walk:
    """A², where A is the doubly stochastic neighbour graph over rows.

    An edge's weight falls with its length, measured in the spacing at its two ends, so dense and
    sparse clusters hold together equally well. Squaring makes the prior positive semi-definite.

    `step[i, j]` is the entry of A between a row at site i and a row at site j.
    """

    def __init__(
        self,
        index: np.ndarray,
        distance: np.ndarray,
        spacing: np.ndarray,
        mass: np.ndarray,
        tuning: Tuning,
    ) -> None:
        n, count = index.shape
        root = np.sqrt(spacing)
        weight = np.exp(-tuning.decay * distance / root[index] / root[:, None]) / 2
        starts = np.arange(n + 1, dtype=index.dtype) * count
        outward = csr_array((weight.ravel(), index.ravel(), starts), shape=(n, n))
        graph = outward + (outward.T.tocsr() + tuning.self_weight * eye_array(n))
        self.step = _balanced(graph, mass, tuning.balancing_steps)
        self._mass = mass[:, None]

    def spread(self, amounts: np.ndarray) -> np.ndarray:
        return self.step @ (self._mass * (self.step @ amounts))

    def rows(self, sites: np.ndarray) -> csr_array:
        """The entries of A² between these sites and all sites."""
        first = self.step[sites]
        first.data *= self._mass[first.indices, 0]
        return first @ self.step


def _balanced(graph: csr_array, mass: np.ndarray, steps: int) -> csr_array:
    """A few Sinkhorn steps, after which the diagonal takes up what each row still lacks."""
    d = sinkhorn_scaling(graph.dot, mass, steps)
    totals = d * (graph @ (mass * d))
    graph.data *= np.repeat(d / totals.max(), np.diff(graph.indptr))
    graph.data *= d[graph.indices]
    graph.setdiag(graph.diagonal() + (1 - totals / totals.max()) / mass)
    return graph
