"""Suggest the number of clusters from the pruned barcode."""

from dataclasses import dataclass

import numpy as np

from tarc.core.cloud import Cloud
from tarc.core.robust.sites import sites_of

MAX_SUGGESTED = 50
CLEAR_GAP = 1.5


@dataclass(frozen=True)
class Suggestion:
    n_clusters: int
    clear: bool
    """Whether a gap in the barcode backs it. If not, it is only the best guess."""


def suggest_clusters(cloud: Cloud) -> Suggestion:
    """Shares its neighbours and tree with `fit_robust` on the same cloud."""
    tree = sites_of(cloud).tree
    heights = tree.lengths[tree.cuts(max(3, tree.mass / 30), MAX_SUGGESTED)]
    if not len(heights):
        return Suggestion(min(2, cloud.distinct_count), clear=False)
    gaps = heights / np.append(heights[1:], np.median(tree.lengths))
    return Suggestion(int(gaps.argmax()) + 2, bool(gaps.max() >= CLEAR_GAP))
