"""Partitions of the sites from which the descent can start."""

import numpy as np

from tarc.core.robust.sites import Sites

CUT_FLOORS = (0.4, 0.15, 0.0)
"""The smallest piece of each tree cut, as a share of an average cluster."""
DECISIVE_FLOOR = 0.05
DECISIVE_GAP = 1.2
FRAGMENTS = 200
FRAGMENT_FLOOR = 0.45


def tree_cuts(sites: Sites, k: int) -> list[np.ndarray]:
    return [sites.tree.split(k, max(share * sites.n_rows / k, 2)) for share in CUT_FLOORS]


def decisive_cut(sites: Sites, k: int) -> np.ndarray | None:
    """The pieces at k − 1 bars that stand clear of the rest, unless one of them is small."""
    tree, average = sites.tree, sites.n_rows / k
    cuts = tree.cuts(max(DECISIVE_FLOOR * average, 2), k)
    if len(cuts) < k or tree.lengths[cuts[-2]] <= DECISIVE_GAP * tree.lengths[cuts[-1]]:
        return None
    labels = tree.pieces(cuts[:-1])
    return labels if np.bincount(labels, sites.mass).min() >= CUT_FLOORS[0] * average else None


def merged_fragments(sites: Sites, k: int) -> np.ndarray:
    """Cut the tree into small fragments, and join those between which the walk flows most."""
    tree = sites.tree
    wanted = max(FRAGMENTS, 4 * k)
    cuts = tree.cuts(max(FRAGMENT_FLOOR * tree.mass / wanted, 2), wanted - 1)
    if len(cuts) < k - 1:
        return tree.split(k, 2)
    fragment = tree.pieces(cuts)
    members = sites.members(fragment, len(cuts) + 1)
    reached = sites.walk.step @ members
    flow = (reached.T @ (reached * sites.mass[:, None])).toarray()
    # Where the walk never crosses, the shorter tree edge decides.
    ends = fragment[tree.above[cuts]], fragment[tree.first[cuts]]
    flow[ends] += 1e-12 * np.arange(1, len(cuts) + 1)
    return average_linkage(flow + flow.T, np.bincount(fragment, sites.mass), k)[fragment]


def average_linkage(flow: np.ndarray, mass: np.ndarray, k: int) -> np.ndarray:
    """Join the two groups with the most flow for each pair of rows, until k are left."""
    mass, group = mass.copy(), np.arange(len(mass))
    affinity = flow / np.outer(mass, mass)
    np.fill_diagonal(affinity, -np.inf)
    partner = affinity.argmax(axis=1)
    everyone = np.arange(len(mass))
    for _ in range(len(mass) - k):
        a = affinity[everyone, partner].argmax()
        b = partner[a]
        joined = (mass[a] * affinity[a] + mass[b] * affinity[b]) / (mass[a] + mass[b])
        affinity[a] = affinity[:, a] = joined
        affinity[b] = affinity[:, b] = -np.inf
        mass[a] += mass[b]
        group[group == b] = a
        stale = (partner == a) | (partner == b)
        partner[stale] = affinity[stale].argmax(axis=1)
    return np.unique(group, return_inverse=True)[1]
