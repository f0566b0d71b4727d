"""Choose where the descent starts, and what the prior should trust."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tarc.core.geometry.sites import Sites
from tarc.core.priors.mixture import Mixture
from tarc.core.priors.robust import LowRank, PrunedPersistence, RobustPrior, mixture_blocks
from tarc.core.priors.walk import Walk
from tarc.core.solvers.fit import FROM_HOLES, Progress
from tarc.core.solvers.robust import starts
from tarc.core.solvers.robust.kmeans import kmeans, uses_all
from tarc.core.solvers.robust.partition import Partition

Judge = Callable[[list[Partition]], list[float]]
"""Gives each of the rival starts its cost."""


@dataclass(frozen=True, eq=False)
class Start:
    name: str
    """A phrase to follow "It started from"."""
    labels: np.ndarray
    prior: RobustPrior
    weight: float
    """w, the weight of the K-means term."""


def choose_start(sites: Sites, k: int, lambda_mu: float, seed: int, progress: Progress) -> Start:
    """A decisive barcode's pieces, or else the best start on the walk.

    Where its clusters touch, Gaussians draw the borders instead, if they explain the data.
    """
    if k in (1, sites.count):
        only = np.arange(sites.count) % k
        prior = _prior(sites, only, sites.walk)
        return Start("the only possible clusters", only, prior, lambda_mu / sites.n_rows)

    progress("Trying starts", 0.55)
    contest = _Contest(sites, k, lambda_mu, seed)
    if (pieces := starts.decisive_cut(sites, k)) is not None:
        start = contest.trusting(starts.TREE_CUT, pieces, sites.walk, decisive=True)
    elif sites.table:
        start = contest.on_the_walk(starts.for_table(sites, k, seed), _table_costs)
    else:
        start = contest.on_the_walk(starts.for_shape(sites, k), _valley_cuts)

    if Mixture.has_room(sites, k) and Partition(sites, sites.walk, start.labels, k).touching:
        progress("Testing a Gaussian mixture", 0.65)
        first = contest.round_start if pieces is None else pieces
        if (blocks := _gaussian_blocks(sites, k, first, start.labels, seed)) is not None:
            return contest.trusting(starts.MIXTURE, blocks.U.argmax(axis=1), blocks)
    return start


def start_from_groups(sites: Sites, groups: np.ndarray, lambda_mu: float, seed: int) -> Start:
    """Trust the groups of rows that loops and voids make."""
    labels = np.empty(sites.count, dtype=np.intp)
    labels[sites.of_row] = groups
    k = int(labels.max()) + 1
    blocks = mixture_blocks(np.eye(k)[labels], sites.mass)
    return _Contest(sites, k, lambda_mu, seed).trusting(FROM_HOLES, labels, blocks)


class _Contest:
    """Starts compete with K-means' clusters for the lowest cost plus K-means term."""

    def __init__(self, sites: Sites, k: int, lambda_mu: float, seed: int) -> None:
        self.round_start = kmeans(sites, sites.points, k, seed)
        self._sites, self._k, self._lambda_mu = sites, k, lambda_mu

    def on_the_walk(self, rivals: starts.Named, judge: Judge) -> Start:
        sites, entries = self._sites, [(starts.KMEANS, self.round_start), *rivals]
        partitions = [Partition(sites, sites.walk, labels, self._k) for _, labels in entries]
        if sites.table:  # where ragged borders would hide which start is the better
            partitions = [partition.after_trial() for partition in partitions]
        winner, weight = self._winner(partitions, judge)
        labels = partitions[winner].labels
        return Start(entries[winner][0], labels, _prior(sites, labels, sites.walk), weight)

    def trusting(
        self, name: str, labels: np.ndarray, geometry: Walk | LowRank, decisive: bool = False
    ) -> Start:
        """The prior is made to suit these labels, so only a large λμ lets K-means win."""
        prior = _prior(self._sites, labels, geometry, decisive)
        partitions = [Partition(self._sites, prior, z, self._k) for z in (self.round_start, labels)]
        winner, weight = self._winner(partitions, _valley_cuts)
        if winner == 0 and partitions[0].agreement(partitions[1]) < 1:
            return Start(starts.KMEANS, self.round_start, prior, weight)
        return Start(name, labels, prior, weight)

    def _winner(self, partitions: list[Partition], judge: Judge) -> tuple[int, float]:
        """Its place in the list, which K-means heads, and w.

        w prices the scatter of the cheapest start at λμ times the cut that K-means makes. Cuts
        shrink as points are added, so no fixed w would suit every n.
        """
        costs, scatters = np.array(judge(partitions)), np.array([p.scatter for p in partitions])
        weight = float(self._lambda_mu * partitions[0].cut() / (scatters[costs.argmin()] or 1.0))
        totals = costs + weight * scatters
        # Of starts that differ only in their clusters' names, the first wins.
        return int(np.isclose(totals, totals.min(), rtol=1e-9, atol=0).argmax()), weight


def _gaussian_blocks(
    sites: Sites, k: int, first: np.ndarray, second: np.ndarray, seed: int
) -> LowRank | None:
    """The prior of a mixture fitted from two starts, if it explains the data.

    In a table, where a Gaussian can shrink onto near-copies, it may only move a start's borders.
    """
    mixture = Mixture(sites, k, first, second, seed)
    if not mixture.explains_data():
        return None
    posterior = mixture.posterior()
    if not uses_all(labels := posterior.argmax(axis=1), k):
        return None
    if sites.table:
        own, *others = (Partition(sites, sites.walk, z, k) for z in (labels, first, second))
        if max(map(own.agreement, others)) < sites.tuning.least_agreement:
            return None
    return mixture_blocks(posterior, sites.mass)


def _valley_cuts(rivals: list[Partition]) -> list[float]:
    return [partition.valley_cut() for partition in rivals]


def _table_costs(rivals: list[Partition]) -> list[float]:
    """Sizeable groups that lie apart are the best. Otherwise information and agreement count.

    A table has many clean cuts into two or three, along any coded column for one. So the fewer the
    clusters, the more it matters that the other starts agree.
    """

    def merit(start: Partition) -> float:
        if not (start.touching or start.lopsided):
            return float(np.log(start.k))  # the most information that there can be
        agreement = max(float(np.mean([start.agreement(rival) for rival in rivals])), 0)
        return start.information() * agreement ** (1 / (start.k - 1))

    return [-merit(start) for start in rivals]


def _prior(
    sites: Sites, labels: np.ndarray, geometry: Walk | LowRank, decisive: bool = False
) -> RobustPrior:
    """A small cluster among the labels lowers the floor, so that its bar is not pruned."""
    tuning, sizes = sites.tuning, np.bincount(labels, sites.mass)
    floor = min(max(int(tuning.even_floor * sizes.mean()), 1), sizes.min())
    share = 1 - tuning.minor_share if decisive else tuning.minor_share
    return RobustPrior(sites, PrunedPersistence(sites, len(sizes), floor), geometry, share)
