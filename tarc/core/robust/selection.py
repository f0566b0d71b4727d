"""Choose the prior's geometry, the weight of the K-means term and the start."""

import numpy as np

from tarc.core.fit import Progress
from tarc.core.robust import starts
from tarc.core.robust.mixture import Mixture
from tarc.core.robust.partition import Partition
from tarc.core.robust.prior import PrunedPersistence, RobustPrior, mixture_blocks
from tarc.core.robust.sites import Sites

TRIAL_STEPS = 5
MAX_TRIAL_SITES = 50_000
CLEAN_CUT = 0.0


def choose_start(
    sites: Sites,
    persistence: PrunedPersistence,
    k: int,
    lambda_mu: float,
    seed: int,
    progress: Progress,
) -> tuple[Partition, float]:
    """The best start, which carries its prior, and the weight w of the K-means term."""
    prior = RobustPrior(sites, persistence, sites.walk)
    if k in (1, sites.count):
        return Partition(sites, prior, np.arange(sites.count) % k, k), lambda_mu / sites.n_rows
    progress("Trying starts", 0.55)
    round_start = starts.kmeans(sites, k, seed)
    merged = starts.merged_fragments(sites, k)
    progress("Testing a Gaussian mixture", 0.65)
    mixture = Mixture(sites, k, round_start, merged, seed)
    posterior = mixture.posterior()
    candidates = [round_start, posterior.argmax(axis=1)]
    candidates = [labels for labels in candidates if np.bincount(labels, minlength=k).all()]
    gaussian = len(candidates) == 2 and mixture.explains_data()
    if gaussian:
        prior = RobustPrior(sites, persistence, mixture_blocks(posterior, sites.mass))
    else:
        candidates += [merged, *starts.tree_cuts(sites, k)]
    progress("Comparing starts", 0.7)
    partitions = [Partition(sites, prior, labels, k) for labels in _distinct(candidates, k)]
    weight = lambda_mu * partitions[0].cut() / partitions[0].scatter

    def promise(partition: Partition) -> float:
        for _ in range(TRIAL_STEPS if sites.count <= MAX_TRIAL_SITES else 0):
            previous, partition = partition, partition.improved(0, weight)
            if partition is previous:
                break
        return partition.valley_cut() + weight * partition.scatter

    return (partitions[-1] if gaussian else min(partitions, key=promise)), weight


def _distinct(candidates: list[np.ndarray], k: int) -> list[np.ndarray]:
    kept: list[np.ndarray] = []
    for labels in candidates:
        if not any(_same_partition(labels, other, k) for other in kept):
            kept.append(labels)
    return kept


def _same_partition(first: np.ndarray, second: np.ndarray, k: int) -> bool:
    renaming = np.zeros(k, dtype=np.intp)
    renaming[first] = second
    return np.array_equal(renaming[first], second)
