"""Suggest the number of clusters from the pruned barcode."""

from dataclasses import dataclass

import numpy as np

from tarc.core.cloud import Cloud
from tarc.core.geometry.pruning import PRUNING_FLOOR
from tarc.core.geometry.sites import sites_of
from tarc.core.solvers.robust.fragments import Fragments

MAX_SUGGESTED = 50
ROWS_PER_CLUSTER = 5
CLEAR_GAP = 1.3
CLEAR_SCORE = 3.0
CHANCE = 9.0
"""Clusters of m rows need a log score of CHANCE / √m: small ones show wide gaps by luck."""


@dataclass(frozen=True)
class Suggestion:
    n_clusters: int
    clear: bool
    """Whether a gap in the barcode backs it. If not, it is only the best guess."""


def suggest_clusters(cloud: Cloud) -> Suggestion:
    """The k at which both the pruned barcode and the walk's spectrum have the widest gap.

    It shares its neighbours and tree with `fit_robust` on the same cloud.
    """
    sites = sites_of(cloud)
    spectrum = Fragments(sites, MAX_SUGGESTED).spectrum() + 1 / cloud.n
    most = min(MAX_SUGGESTED, max(cloud.n // ROWS_PER_CLUSTER, 2), len(spectrum) - 1)
    if most < 2:
        return Suggestion(min(2, sites.count), clear=False)
    counts = np.arange(2, most + 1)
    sizes = cloud.n / counts
    floors = np.maximum(PRUNING_FLOOR * sizes, 3)
    gaps = np.array([sites.tree.gap(k, floor) for k, floor in enumerate(floors, start=2)])
    scores = np.maximum(gaps, 1) ** 2 * spectrum[counts] / spectrum[counts - 1]
    best = scores.argmax()
    needed = max(CLEAR_SCORE, np.exp(CHANCE / np.sqrt(sizes[best])))
    return Suggestion(int(counts[best]), bool(gaps[best] >= CLEAR_GAP and scores[best] >= needed))
