"""Decide what the prior should trust, and where the descent starts."""

from dataclasses import dataclass

import numpy as np

from tarc.core.geometry.sites import Sites
from tarc.core.priors.mixture import Mixture
from tarc.core.priors.robust import (
    LowRank,
    PrunedPersistence,
    RobustPrior,
    Spreader,
    mixture_blocks,
)
from tarc.core.priors.walk import Walk
from tarc.core.solvers.fit import Progress
from tarc.core.solvers.robust import starts
from tarc.core.solvers.robust.kmeans import kmeans, uses_all
from tarc.core.solvers.robust.partition import Partition


@dataclass(frozen=True, eq=False)
class Start:
    prior: RobustPrior
    labels: np.ndarray
    weight: float
    """w, the weight of the K-means term."""


def choose_start(sites: Sites, k: int, lambda_mu: float, seed: int, progress: Progress) -> Start:
    """Trust a mixture that explains touching clusters, else a decisive barcode, else the walk."""
    tuning = sites.tuning
    if k in (1, sites.count):
        only = np.arange(sites.count) % k
        return Start(_prior(sites, only, sites.walk), only, lambda_mu / sites.n_rows)

    progress("Trying starts", 0.55)
    round_start = kmeans(sites, k, seed)
    decisive = starts.decisive_cut(sites, k)
    shapes = starts.merged_fragments(sites, k) if decisive is None else [decisive]
    # The walk is nearly blind to shortened columns, so the K-means term speaks for them.
    price = lambda_mu + tuning.blindness * sites.shortened
    likeliest = []
    if decisive is None or Partition(sites, sites.walk, decisive, k).leak > tuning.touching_leak:
        progress("Testing a Gaussian mixture", 0.65)
        mixture = Mixture(sites, k, round_start, [*shapes, round_start][0], seed)
        explains = mixture.explains_data()
        if explains or sites.many_dimensional:
            posterior = mixture.posterior()
            likeliest = [labels := posterior.argmax(axis=1)]
            # Against a decisive barcode, the mixture may only move the borders.
            agrees = decisive is None or _purity(labels, decisive) > tuning.agreement
            if explains and agrees and uses_all(labels, k) and not _misled(sites, labels, shapes):
                prior = _prior(sites, labels, mixture_blocks(posterior, sites.mass))
                return Start(prior, *_cleanest(sites, prior, [round_start, labels], price))

    progress("Comparing starts", 0.7)
    if decisive is not None:
        prior = _prior(sites, decisive, sites.walk, decisive=True)
        return Start(prior, *_cleanest(sites, prior, [round_start, decisive], lambda_mu))
    candidates = [round_start, *starts.tree_cuts(sites, k), *shapes]
    if sites.many_dimensional and tuning.by_information:
        labels, weight = _most_informative(sites, candidates + likeliest, price)
    else:
        labels, weight = _cleanest(sites, sites.walk, candidates, price)
    return Start(_prior(sites, labels, sites.walk), labels, weight)


def _misled(sites: Sites, labels: np.ndarray, rivals: list[np.ndarray]) -> bool:
    """Whether the walk sees far more than the mixture, whose few axes may miss the groups."""
    if not (sites.many_dimensional and rivals):
        return False
    k = int(labels.max()) + 1
    own, other = (
        Partition(sites, sites.walk, one, k).settled().information() for one in (labels, rivals[0])
    )
    return own < sites.tuning.least_information * other


def start_from_groups(sites: Sites, groups: np.ndarray, lambda_mu: float, seed: int) -> Start:
    """Trust the groups of rows that loops and voids make."""
    labels = np.empty(sites.count, dtype=np.intp)
    labels[sites.of_row] = groups
    k = int(labels.max()) + 1
    prior = _prior(sites, labels, mixture_blocks(np.eye(k)[labels], sites.mass))
    return Start(prior, *_cleanest(sites, prior, [kmeans(sites, k, seed), labels], lambda_mu))


def _prior(
    sites: Sites, labels: np.ndarray, geometry: Walk | LowRank, decisive: bool = False
) -> RobustPrior:
    """A small cluster among the labels lowers the floor, so that its bar is not pruned."""
    sizes = np.bincount(labels, sites.mass)
    floor = min(sites.tuning.pruning_floor * sizes.mean(), sizes.min())
    share = sites.tuning.major_share if decisive else sites.tuning.minor_share
    return RobustPrior(sites, PrunedPersistence(sites, len(sizes), floor), geometry, share)


def _cleanest(
    sites: Sites, judge: Spreader, candidates: list[np.ndarray], lambda_mu: float
) -> tuple[np.ndarray, float]:
    """The labels with the lowest valley cut plus K-means term, and w. K-means' labels come first.

    w prices the scatter of the cleanest start at λμ times the cut that K-means makes. Cuts shrink
    as points are added, so no fixed w would suit every n.
    """
    k = int(candidates[0].max()) + 1
    candidates = _distinct(candidates, k)
    partitions = (Partition(sites, judge, labels, k) for labels in candidates)
    cuts, valley_cuts, scatters = np.transpose(
        [(p.cut(), p.valley_cut(), p.scatter) for p in partitions]
    )
    weight = float(lambda_mu * cuts[0] / (scatters[valley_cuts.argmin()] or 1.0))
    return candidates[int(np.argmin(valley_cuts + weight * scatters))], weight


def _most_informative(
    sites: Sites, candidates: list[np.ndarray], lambda_mu: float
) -> tuple[np.ndarray, float]:
    """The same for many dimensions, where the cleanest cut would only set a few rows apart."""
    tuning, k = sites.tuning, int(candidates[0].max()) + 1
    judged: list[tuple[float, float, np.ndarray]] = []
    for labels in _distinct(candidates, k):
        partition = Partition(sites, sites.walk, labels, k)
        if not judged:
            round_cut = partition.cut()
            judged.append((partition.information(), partition.scatter, labels))
        for _ in range(tuning.settling_steps):
            partition = partition.settled()
        judged.append((partition.information(), partition.scatter, partition.labels))
    _, scatter, labels = max(judged, key=lambda j: j[0] - lambda_mu * np.log(j[1] or 1e-300))
    return labels, lambda_mu * round_cut / (scatter or 1.0)


def _distinct(candidates: list[np.ndarray], k: int) -> list[np.ndarray]:
    kept: list[np.ndarray] = []
    for labels in candidates:
        if uses_all(labels, k) and all(_purity(labels, other) < 1 for other in kept):
            kept.append(labels)
    return kept


def _purity(first: np.ndarray, second: np.ndarray) -> float:
    """The share of sites that have the commonest second label of their first cluster."""
    k = int(max(first.max(), second.max())) + 1
    table = np.bincount(first * k + second, minlength=k * k).reshape(k, k)
    return float(table.max(axis=1).sum() / len(first))
