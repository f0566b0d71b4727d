"""Projected gradient steps on the C and μ blocks of F = ½ Tr(Cᵀ L C) + (λμ/2) ‖X − Cμ‖²."""

from collections.abc import Callable
from typing import Protocol

import numpy as np

INNER_TOLERANCE = 1e-3
INNER_MAX_ITER = 100

Projection = Callable[[np.ndarray], np.ndarray]


class Laplacian(Protocol):
    @property
    def norm(self) -> float:
        """An upper bound on ‖L‖₂."""

    def apply(self, vectors: np.ndarray) -> np.ndarray: ...


def onto_simplex(rows: np.ndarray) -> np.ndarray:
    """The nearest rows that are non-negative and sum to 1."""
    partial_sums = np.cumsum(np.sort(rows, axis=1)[:, ::-1], axis=1)
    shift = ((partial_sums - 1) / np.arange(1, rows.shape[1] + 1)).max(axis=1, keepdims=True)
    return np.maximum(rows - shift, 0)


class Blocks:
    """The two deterministic blocks for data X, each with the set that it is projected onto."""

    def __init__(
        self, X: np.ndarray, lambda_mu: float, project_C: Projection, project_mu: Projection
    ) -> None:
        self.X, self.lambda_mu = X, lambda_mu
        self.project_C, self.project_mu = project_C, project_mu
        self._squared_norm = float(np.vdot(X, X))

    def least_squares_mu(self, C: np.ndarray) -> np.ndarray:
        return self.project_mu(np.linalg.lstsq(C.T @ C, C.T @ self.X)[0])

    def kmeans_term(self, C: np.ndarray, mu: np.ndarray) -> float:
        """(λμ/2) ‖X − Cμ‖²."""
        residual = self._squared_norm + np.vdot(mu, (C.T @ C) @ mu - 2 * (C.T @ self.X))
        return self.lambda_mu / 2 * max(float(residual), 0.0)

    def update_C(self, C: np.ndarray, mu: np.ndarray, L: Laplacian) -> np.ndarray:
        gram = self.lambda_mu * (mu @ mu.T)
        return _descend(
            C,
            hessian=lambda C: L.apply(C) + C @ gram,
            linear=self.lambda_mu * (self.X @ mu.T),
            constant=self.lambda_mu * self._squared_norm / 2,
            lipschitz=L.norm + np.linalg.eigvalsh(gram)[-1],
            project=self.project_C,
        )

    def update_mu(self, C: np.ndarray, mu: np.ndarray) -> np.ndarray:
        gram = C.T @ C
        return _descend(
            mu,
            hessian=lambda mu: gram @ mu,
            linear=C.T @ self.X,
            constant=self._squared_norm / 2,
            lipschitz=np.linalg.eigvalsh(gram)[-1],
            project=self.project_mu,
        )


def _descend(
    point: np.ndarray,
    hessian: Callable[[np.ndarray], np.ndarray],
    linear: np.ndarray,
    constant: float,
    lipschitz: float,
    project: Projection,
) -> np.ndarray:
    """Lower ½⟨p, H p⟩ − ⟨p, linear⟩ + constant until a step changes it by little."""
    if lipschitz <= 0:
        return point
    previous = np.inf
    for _ in range(INNER_MAX_ITER):
        gradient = hessian(point) - linear
        value = np.vdot(point, gradient - linear) / 2 + constant
        if previous - value <= INNER_TOLERANCE * abs(value):
            break
        point, previous = project(point - gradient / lipschitz), value
    return point
