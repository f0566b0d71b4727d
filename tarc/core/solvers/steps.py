"""Projected gradient steps on the C and μ blocks of F = ½ Tr(Cᵀ L C) + (λμ/2) ‖X − Cμ‖²."""

from collections.abc import Callable
from typing import Protocol

import numpy as np
from scipy.linalg.lapack import dsyev

from tarc.core.numerics.lazy import remembering_last
from tarc.core.numerics.tall import cross, inner, times

INNER_TOLERANCE = 1e-3
INNER_MAX_ITER = 100

Projection = Callable[[np.ndarray], np.ndarray]


class Laplacian(Protocol):
    @property
    def norm(self) -> float:
        """An upper bound on ‖L‖₂."""

    def apply(self, vectors: np.ndarray) -> np.ndarray:
        """L V, as a new array."""

    def cut(self, C: np.ndarray) -> float:
        """½ Tr(Cᵀ L C)."""


class BlockSteps:
    """The two deterministic blocks for data X, each with the set that it is projected onto."""

    def __init__(
        self, X: np.ndarray, lambda_mu: float, project_C: Projection, project_mu: Projection
    ) -> None:
        self.X, self.lambda_mu = X, lambda_mu
        self.project_C, self.project_mu = project_C, project_mu
        self._squared_norm = inner(X, X)
        # CᵀC and CᵀX are all that the K-means term needs of C.
        self.gram = remembering_last(lambda C: cross(C, C))
        self._sums = remembering_last(lambda C: cross(C, X))

    def least_squares_mu(self, C: np.ndarray) -> np.ndarray:
        return self.project_mu(np.linalg.lstsq(self.gram(C), self._sums(C))[0])

    def kmeans_term(self, C: np.ndarray, mu: np.ndarray) -> float:
        """(λμ/2) ‖X − Cμ‖²."""
        return self.lambda_mu * max(self._half_residual(mu, self.gram(C), self._sums(C)), 0.0)

    def update_C(self, C: np.ndarray, mu: np.ndarray, L: Laplacian) -> np.ndarray:
        gram = self.lambda_mu * mu.dot(mu.T)
        pull = times(self.X, self.lambda_mu * mu.T)
        constant = self.lambda_mu * self._squared_norm / 2

        def objective(C: np.ndarray) -> float:
            return L.cut(C) + inner(gram, self.gram(C)) / 2 - inner(C, pull) + constant

        def gradient(C: np.ndarray) -> np.ndarray:
            result = L.apply(C)
            result += times(C, gram)
            result -= pull
            return result

        return _descend(C, objective, gradient, L.norm + _largest_eigenvalue(gram), self.project_C)

    def update_mu(self, C: np.ndarray, mu: np.ndarray) -> np.ndarray:
        gram, sums = self.gram(C), self._sums(C)
        return _descend(
            mu,
            objective=lambda mu: self._half_residual(mu, gram, sums),
            gradient=lambda mu: gram.dot(mu) - sums,
            lipschitz=_largest_eigenvalue(gram),
            project=self.project_mu,
        )

    def _half_residual(self, mu: np.ndarray, gram: np.ndarray, sums: np.ndarray) -> float:
        """½ ‖X − Cμ‖², from the moments of C."""
        return float(self._squared_norm + np.vdot(mu, gram.dot(mu))) / 2 - float(np.vdot(mu, sums))


def _descend(
    point: np.ndarray,
    objective: Callable[[np.ndarray], float],
    gradient: Callable[[np.ndarray], np.ndarray],
    lipschitz: float,
    project: Projection,
) -> np.ndarray:
    """Take steps of 1 / lipschitz until one changes the objective by little."""
    if lipschitz <= 0:
        return point
    previous = np.inf
    for _ in range(INNER_MAX_ITER):
        value = objective(point)
        if previous - value <= INNER_TOLERANCE * abs(value):
            break
        moved = gradient(point)  # reused, because fresh memory is dear at a million points
        moved *= -1 / lipschitz
        moved += point
        point, previous = project(moved), value
    return point


def _largest_eigenvalue(symmetric: np.ndarray) -> float:
    # On a k × k matrix, eigvalsh spends most of its time checking its argument.
    return float(dsyev(symmetric, compute_v=False)[0][-1])
