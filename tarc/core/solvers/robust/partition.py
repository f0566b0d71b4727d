"""Hard memberships, and the Lloyd step that lowers ½ Tr(Ĉᵀ L Ĉ) + (w/2) ‖X − Zμ‖²."""

import numpy as np
from scipy.special import entr

from tarc.core.geometry.sites import Sites
from tarc.core.numerics.lazy import cached_property
from tarc.core.numerics.tall import inner, times
from tarc.core.priors.robust import Spreader


class Partition:
    """Labels of the sites, with one-hot rows Z, Ĉ = Z (ZᵀZ)^(−1/2) and the clusters' means μ."""

    def __init__(self, sites: Sites, prior: Spreader, labels: np.ndarray, k: int) -> None:
        self.sites, self.prior, self.labels, self.k = sites, prior, labels, k
        self._members = sites.members(labels, k)
        self.sizes = np.bincount(labels, sites.mass, k)
        self._reach = prior.spread(self._members.toarray())  # S Z
        self._leak = np.maximum(1 - _own(self._reach, labels), 0) * sites.mass
        self._leaks = np.bincount(labels, self._leak, k) / self.sizes

    def cut(self, b: float = 0.0) -> float:
        """Tr(Ĉᵀ (I − B(b)) Ĉ). For b = 0, the sum of the chances of stepping out of a cluster."""
        distrust = self.sites.n_rows * b
        return float((1 - distrust) * self._leaks.sum() + distrust * (self.k - 1))

    @property
    def touching(self) -> bool:
        """Whether S carries more than one row out of its cluster."""
        return bool(self._leak.sum() > 1)

    @property
    def entropy(self) -> float:
        return float(entr(self.sizes / self.sites.n_rows).sum())

    @property
    def lopsided(self) -> bool:
        """Whether it only sets a few rows apart from the rest."""
        return bool(self.entropy < self.sites.tuning.even_floor * np.log(self.k))

    @property
    def gamma(self) -> float:
        """γ = ‖Ĉᵀ1‖² − n⟨Ĉ, S Ĉ⟩."""
        return self.sites.n_rows * float(self._leaks.sum() + 1 - self.k)

    @cached_property
    def means(self) -> np.ndarray:
        return self._members.T @ self.sites.points / self.sizes[:, None]

    @cached_property
    def scatter(self) -> float:
        """‖X − Zμ‖²."""
        offsets = self.sites.points - self.means.take(self.labels, axis=0)
        return inner(np.einsum("ij,ij->i", offsets, offsets), self.sites.mass)

    def valley_cut(self) -> float:
        """A cut for comparing starts, which favours borders that run through thin ground.

        What leaks from a cluster's sparse outskirts counts for less, and the norm over clusters
        minds one badly cut cluster more than several slightly cut ones.
        """
        tuning = self.sites.tuning
        log_spacing = np.log(self.sites.spacing)
        usual = np.bincount(self.labels, self.sites.mass * log_spacing) / self.sizes
        density = np.exp(tuning.valley_power * (usual[self.labels] - log_spacing))
        leaks = np.bincount(self.labels, self._leak * density) + tuning.least_leak
        return float(np.linalg.norm(leaks / self.sizes))

    def information(self) -> float:
        """I² / H, for comparing starts in a table, where every even cut leaks.

        H is the labels' entropy, and I what a row's cluster tells of the cluster that one step of S
        ends in. Unlike a cut, I gains little from setting a few rows apart. It is scaled by its
        share of H, lest halving a large cluster pay.
        """
        joint = self._members.T @ self._reach / self.sites.n_rows
        return max(2 * self.entropy - float(entr(joint).sum()), 0) ** 2 / self.entropy

    def after_trial(self) -> "Partition":
        """After a few steps of the descent on the graph term alone."""
        partition = self
        for _ in range(self.sites.tuning.trial_steps):
            previous, partition = partition, partition.improved(b=0, weight=0)
            if partition is previous:
                break
        return partition

    def improved(self, b: float, weight: float) -> "Partition":
        """One step of kernel K-means on B(b) + w XXᵀ. Returns itself if that gains nothing."""
        trust = 1 - self.sites.n_rows * b
        gain = self._reach * (2 * trust / self.sizes)
        gain -= trust * (1 - self._leaks) / self.sizes
        if weight:
            gain += times(self.sites.points, 2 * weight * self.means.T)
            gain -= weight * np.square(self.means).sum(axis=1)
        labels = gain.argmax(axis=1)
        # Leaving a site where it is never spoils the descent, so no cluster need be emptied.
        while len(empty := np.flatnonzero(np.bincount(labels, minlength=self.k) == 0)):
            labels[self.labels == empty[0]] = empty[0]
        if np.array_equal(labels, self.labels):
            return self
        moved = Partition(self.sites, self.prior, labels, self.k)
        return moved if moved.energy(b, weight) < self.energy(b, weight) else self

    def energy(self, b: float, weight: float) -> float:
        """Twice the objective."""
        return self.cut(b) + (weight * self.scatter if weight else 0)

    def agreement(self, other: "Partition") -> float:
        """The adjusted Rand index, over rows."""
        joint = np.bincount(self.labels * self.k + other.labels, self.sites.mass)
        both, own, others = (counts @ (counts - 1) for counts in (joint, self.sizes, other.sizes))
        chance = own * others / (self.sites.n_rows * (self.sites.n_rows - 1))
        if both == own == others:
            return 1.0
        return float((both - chance) / ((own + others) / 2 - chance))

    def distance_to(self, other: "Partition") -> float:
        """‖Ĉ − Ĉ′‖ in the Frobenius norm."""
        stayed = np.bincount(self.labels, self.sites.mass * (self.labels == other.labels), self.k)
        return float(np.sqrt(2 * (1 - stayed / np.sqrt(self.sizes * other.sizes)).sum()))


def _own(values: np.ndarray, labels: np.ndarray) -> np.ndarray:
    return values[np.arange(len(labels)), labels]
