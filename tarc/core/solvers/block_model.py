"""The random graph's edge probabilities B(b) = (1 − nb) S + b 11ᵀ, and the step on b."""

import math

import numpy as np

from tarc.core.priors.balanced import Prior
from tarc.core.solvers.parameters import Parameters


class BlockModel:
    """The family B(b), 0 ≤ b ≤ b_max, which stays within Frobenius distance r of the prior S."""

    def __init__(self, prior: Prior, parameters: Parameters) -> None:
        self.prior = prior
        self.n = n = prior.n
        self._signed_tau = parameters.tau if parameters.b_update == "paper" else -parameters.tau
        self._contrast = math.sqrt(max(prior.squared_norm - 1, 0))  # ‖S − 11ᵀ/n‖
        within_radius = parameters.radius / (n * self._contrast) if self._contrast else math.inf
        self.b_max = min(1 / (n - 1), within_radius)

    def laplacian_product(self, b: float, C: np.ndarray, SC: np.ndarray) -> np.ndarray:
        """E[L] C = C − B(b) C, given S C."""
        return C - (1 - self.n * b) * SC - b * C.sum(axis=0) if b else C - SC

    def laplacian_norm(self, b: float) -> float:
        """An upper bound on ‖I − B(b)‖₂."""
        prior_weight = 1 - self.n * b
        if self.prior.positive_semidefinite and prior_weight >= 0:
            return 1.0
        return 1 + abs(prior_weight) * min(1, self._contrast)

    def laplacian_change(self, b: float, next_b: float) -> float:
        """‖E[L](b) − E[L](next_b)‖ in the Frobenius norm."""
        return abs(next_b - b) * self.n * self._contrast

    def step(self, b: float, gamma: float) -> float:
        """The proximal step: down the objective in the paper's update, up in the worst case."""
        return min(max(b + self._signed_tau * gamma, 0.0), self.b_max)

    def edge_probabilities(self, b: float, dense_prior: np.ndarray) -> np.ndarray:
        return np.clip((1 - self.n * b) * dense_prior + b, 0, 1)
