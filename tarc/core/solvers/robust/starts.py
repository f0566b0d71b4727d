"""Partitions of the sites that follow the spanning tree, from which the descent can start."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from tarc.core.geometry.sites import Sites
from tarc.core.solvers.robust.fragments import Fragments


def tree_cuts(sites: Sites, k: int) -> list[np.ndarray]:
    floors = (sites.tuning.even_floor, 0) if sites.tuning.tree_cuts else ()
    return [sites.tree.split(k, max(share * sites.n_rows / k, 2)) for share in floors]


def decisive_cut(sites: Sites, k: int) -> np.ndarray | None:
    """The pieces at k − 1 bars that stand clear of the rest, unless one of them is small."""
    tuning, average = sites.tuning, sites.n_rows / k
    floor = max(tuning.decisive_floor * average, 2)
    if sites.tree.gap(k, floor) < tuning.decisive_gap:
        return None
    labels = sites.tree.split(k, floor)
    return labels if np.bincount(labels, sites.mass).min() >= tuning.even_floor * average else None


def merged_fragments(sites: Sites, k: int) -> list[np.ndarray]:
    """Cut the tree into small fragments, and join those between which the walk flows most."""
    fragments = Fragments(sites, k)
    if len(fragments.mass) < k:
        return [sites.tree.split(k, 2)]
    flows = map(fragments.valley_flow, sites.tuning.merging_powers)
    return [average_linkage(flow, fragments.mass, k)[fragments.of_site] for flow in flows]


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
