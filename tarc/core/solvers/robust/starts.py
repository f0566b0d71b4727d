"""Partitions of the sites from which the descent can start, beside K-means' clusters."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from tarc.core.geometry.sites import Sites
from tarc.core.solvers.robust.fragments import Fragments
from tarc.core.solvers.robust.kmeans import kmeans
from tarc.core.solvers.robust.partition import Partition

KMEANS = "K-means' clusters"
TREE_CUT = "a cut of the pruned barcode"
FRAGMENTS = "small groups of neighbours, merged"
MIXTURE = "a Gaussian mixture"

Named = list[tuple[str, np.ndarray]]


def decisive_cut(sites: Sites, k: int) -> np.ndarray | None:
    """The pieces at k − 1 bars that stand clear of the rest: the clearer, the smaller a piece."""
    tuning, average = sites.tuning, sites.n_rows / k
    floor = max(tuning.low_floor * average, 2)
    if (gap := sites.tree.gap(k, floor)) < tuning.decisive_gap:
        return None
    labels = sites.tree.split(k, floor)
    evenness = min(np.bincount(labels, sites.mass).min() / (tuning.even_floor * average), 1)
    # In a shape, uneven pieces may be clumps of outliers, and they compete as any other start.
    return (
        labels if (sites.table or evenness == 1) and gap**evenness >= tuning.decisive_gap else None
    )


def for_shape(sites: Sites, k: int) -> Named:
    even = sites.tuning.even_floor * sites.n_rows / k
    cuts = [(TREE_CUT, sites.tree.split(k, floor)) for floor in (max(even, 2), 2)]
    return [*cuts, (FRAGMENTS, merged_fragments(sites, k))]


def for_table(sites: Sites, k: int, seed: int) -> Named:
    """The merged fragments are left out if they only set a few rows apart, such as near-copies."""
    found = [(KMEANS, kmeans(sites, points, k, seed)) for points in (sites.tamed, sites.seen)]
    merged = merged_fragments(sites, k)
    if not Partition(sites, sites.walk, merged, k).lopsided:
        found.append((FRAGMENTS, merged))
    return found


def merged_fragments(sites: Sites, k: int) -> np.ndarray:
    """Cut the tree into small fragments, and join those between which the walk flows most."""
    fragments = Fragments(sites, k)
    if len(fragments.mass) < k:
        return sites.tree.split(k, 2)
    flow = fragments.flow if sites.table else fragments.valley_flow()
    return average_linkage(flow, fragments.mass, k)[fragments.of_site]


def average_linkage(flow: np.ndarray, mass: np.ndarray, k: int) -> np.ndarray:
    """Join the two groups with the most flow for each pair of rows, until k are left."""
    group = np.arange(len(mass))
    for a, b, _ in islice(merges(flow, mass), len(mass) - k):
        group[group == b] = a
    return np.unique(group, return_inverse=True)[1]


def merges(flow: np.ndarray, mass: np.ndarray) -> Iterator[tuple[int, int, float]]:
    """Average linkage's steps: the group that stays, the one it absorbs, and their flow a pair."""
    mass = mass.copy()
    affinity = flow / np.outer(mass, mass)
    np.fill_diagonal(affinity, -np.inf)
    partner = affinity.argmax(axis=1)
    everyone = np.arange(len(mass))
    for _ in range(len(mass) - 1):
        a = affinity[everyone, partner].argmax()
        b = partner[a]
        yield a, b, affinity[a, b]
        joined = (mass[a] * affinity[a] + mass[b] * affinity[b]) / (mass[a] + mass[b])
        affinity[a] = affinity[:, a] = joined
        affinity[b] = affinity[:, b] = -np.inf
        mass[a] += mass[b]
        stale = (partner == a) | (partner == b)
        partner[stale] = affinity[stale].argmax(axis=1)
