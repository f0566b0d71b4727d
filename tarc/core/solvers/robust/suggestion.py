"""Suggest the number of clusters from the pruned barcode."""

from dataclasses import dataclass

import numpy as np

from tarc.core.cloud import Cloud
from tarc.core.geometry.sites import sites_of
from tarc.core.solvers.robust.fragments import Fragments
from tarc.core.structure import has_structure
from tarc.core.tuning import TUNING, Tuning


@dataclass(frozen=True)
class Suggestion:
    n_clusters: int
    clear: bool
    """Whether any structure stands out of the data. If not, k is only the best guess."""
    alternatives: tuple[int, ...] = ()
    """Up to two other good values, the better first: coarser or finer levels of the groups."""


def suggest_clusters(cloud: Cloud, tuning: Tuning = TUNING) -> Suggestion:
    """The k at which both the pruned barcode and the walk's spectrum have the widest gap.

    It shares its neighbours and tree with `fit_robust` on the same cloud.
    """
    sites = sites_of(cloud, tuning)
    spectrum = Fragments(sites, tuning.most_suggested).spectrum() + 1 / cloud.n
    most = min(tuning.most_suggested, max(cloud.n // tuning.rows_per_cluster, 2), len(spectrum) - 1)
    if most < 2:
        return Suggestion(min(2, sites.count), clear=False)
    counts = np.arange(2, most + 1)
    sizes = cloud.n / counts
    floors = np.maximum(tuning.pruning_floor * sizes, 3)
    gaps = np.array([sites.tree.gap(k, floor) for k, floor in enumerate(floors, start=2)])
    scores = np.maximum(gaps, 1) ** 2 * spectrum[counts] / spectrum[counts - 1]
    best, *others = np.argsort(-scores, kind="stable")[:3]
    good = [int(counts[i]) for i in others if scores[i] >= max(3, np.sqrt(scores[best]))]
    return Suggestion(int(counts[best]), has_structure(cloud), tuple(good))
