"""Decide what the prior should trust, and where the descent starts."""

from dataclasses import dataclass

import numpy as np

from tarc.core.fit import Progress
from tarc.core.robust import starts
from tarc.core.robust.kmeans import kmeans, uses_all
from tarc.core.robust.mixture import Mixture
from tarc.core.robust.partition import Partition
from tarc.core.robust.prior import Blocks, PrunedPersistence, RobustPrior, mixture_blocks
from tarc.core.robust.sites import Sites
from tarc.core.robust.walk import Walk

MAJOR_SHARE = 0.9
MINOR_SHARE = 0.1
"""The persistence part's share of the prior where the barcode is decisive, and elsewhere."""
PRUNING_FLOOR = 1 / 3
"""A bar is kept if both its sides hold this share of an average cluster."""


@dataclass(frozen=True, eq=False)
class Start:
    prior: RobustPrior
    labels: np.ndarray
    weight: float
    """w, the weight of the K-means term."""


def choose_start(sites: Sites, k: int, lambda_mu: float, seed: int, progress: Progress) -> Start:
    """Trust a decisive barcode first, then a mixture that explains the data, then the walk."""
    average = sites.n_rows / k

    def prior(geometry: Walk | Blocks, share: float, floor: float = np.inf) -> RobustPrior:
        persistence = PrunedPersistence(sites, k, min(PRUNING_FLOOR * average, floor))
        return RobustPrior(sites, persistence, geometry, share)

    if k in (1, sites.count):
        return Start(
            prior(sites.walk, MINOR_SHARE), np.arange(sites.count) % k, lambda_mu / sites.n_rows
        )

    progress("Trying starts", 0.55)
    round_start = kmeans(sites, k, seed)
    if (decisive := starts.decisive_cut(sites, k)) is not None:
        trusted = prior(sites.walk, MAJOR_SHARE)
        best, weight = _best(sites, trusted, [round_start, decisive], k, lambda_mu)
        return Start(trusted, best.labels, weight)

    merged = starts.merged_fragments(sites, k)
    progress("Testing a Gaussian mixture", 0.65)
    mixture = Mixture(sites, k, round_start, merged, seed)
    posterior = mixture.posterior()
    likeliest = posterior.argmax(axis=1)
    if uses_all(likeliest, k) and mixture.explains_data():
        blocks = mixture_blocks(posterior, sites.mass)
        weight = _weight(Partition(sites, blocks, round_start, k), lambda_mu)
        return Start(
            prior(blocks, MINOR_SHARE, np.bincount(likeliest, sites.mass).min()), likeliest, weight
        )

    progress("Comparing starts", 0.7)
    candidates = [round_start, *starts.tree_cuts(sites, k), merged, likeliest]
    best, weight = _best(sites, sites.walk, candidates, k, lambda_mu)
    return Start(prior(sites.walk, MINOR_SHARE, best.sizes.min()), best.labels, weight)


def _best(
    sites: Sites, judge: RobustPrior | Walk, candidates: list[np.ndarray], k: int, lambda_mu: float
) -> tuple[Partition, float]:
    """The most promising candidate, and w. The first candidate is K-means'."""
    partitions = [Partition(sites, judge, labels, k) for labels in _distinct(candidates, k)]
    weight = _weight(partitions[0], lambda_mu)
    return min(partitions, key=lambda p: p.valley_cut() + weight * p.scatter), weight


def _weight(round_start: Partition, lambda_mu: float) -> float:
    """The w at which K-means' own partition pays λμ times as much for scatter as for its cut.

    Cuts shrink as points are added, so no fixed w would suit every n.
    """
    return lambda_mu * round_start.cut() / (round_start.scatter or 1.0)


def _distinct(candidates: list[np.ndarray], k: int) -> list[np.ndarray]:
    kept: list[np.ndarray] = []
    for labels in candidates:
        if uses_all(labels, k) and not any(_same_partition(labels, other, k) for other in kept):
            kept.append(labels)
    return kept


def _same_partition(first: np.ndarray, second: np.ndarray, k: int) -> bool:
    renaming = np.zeros(k, dtype=np.intp)
    renaming[first] = second
    return np.array_equal(renaming[first], second)
