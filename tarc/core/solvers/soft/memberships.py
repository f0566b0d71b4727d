"""One value of the soft memberships C."""

import numpy as np

from tarc.core.numerics.tall import cross, inner
from tarc.core.priors.balanced import Prior


class Memberships:
    """C, of shape (n, k), with all that the steps, the objective and the history need of it."""

    def __init__(
        self, values: np.ndarray, X: np.ndarray, prior: Prior, smoothed: np.ndarray | None = None
    ) -> None:
        self.values, self._X, self._prior = values, X, prior
        self.smoothed = prior.apply(values) if smoothed is None else smoothed
        """S C, the dear part of an iteration."""
        self.sizes = np.add.reduce(values)
        """Cᵀ1."""
        self.gram, self.sums = cross(values, values), cross(values, X)
        """CᵀC and CᵀX, which are all that the K-means term reads."""
        agreement = inner(values, self.smoothed)
        self.prior_trace = sum(self.gram.diagonal().tolist()) - agreement
        """Tr(Cᵀ (I − S) C)."""
        self.gamma = float(self.sizes.dot(self.sizes)) - len(values) * agreement
        """γ = ‖Cᵀ1‖² − n⟨C, S C⟩: Tr(Cᵀ E[L] C) falls by γ for each unit of b."""
        self._explained: tuple[np.ndarray | None, float] = None, 0.0

    def explained_by(self, mu: np.ndarray) -> float:
        """½ ‖X‖² − ½ ‖X − Cμ‖². An iteration asks several times for the same μ."""
        if self._explained[0] is not mu:
            value = float(np.vdot(mu, self.sums)) - float(np.vdot(mu, self.gram.dot(mu))) / 2
            self._explained = mu, value
        return self._explained[1]

    def with_values(self, values: np.ndarray) -> "Memberships":
        return Memberships(values, self._X, self._prior)

    def beyond(self, earlier: "Memberships", share: float) -> "Memberships":
        """C + share (C − earlier). S is linear, so this needs no product with it."""
        values = beyond(self.values, earlier.values, share)
        smoothed = beyond(self.smoothed, earlier.smoothed, share)
        return Memberships(values, self._X, self._prior, smoothed)


def beyond(latest: np.ndarray, earlier: np.ndarray, share: float) -> np.ndarray:
    result = latest - earlier
    result *= share
    result += latest
    return result
