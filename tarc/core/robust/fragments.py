"""A coarse copy of the walk, whose size does not grow with the data."""

import numpy as np

from tarc.core.robust.sites import Sites

FRAGMENTS = 200
FRAGMENT_FLOOR = 0.45
"""The smallest fragment, as a share of an average one."""


class Fragments:
    """About 200 small pieces of the spanning tree, and four for each cluster if that is more.

    Attributes
    ----------
    of_site : each site's fragment.
    mass : each fragment's number of rows.
    flow : the sum of the walk's entries between the rows of two fragments.
    """

    def __init__(self, sites: Sites, n_clusters: int) -> None:
        tree = sites.tree
        wanted = max(FRAGMENTS, 4 * n_clusters)
        cuts = tree.cuts(max(FRAGMENT_FLOOR * tree.mass / wanted, 2), wanted - 1)
        self.of_site = tree.pieces(cuts)
        self.mass = np.bincount(self.of_site, sites.mass)
        reached = sites.walk.step @ sites.members(self.of_site, len(self.mass))
        flow = (reached.T @ (reached * sites.mass[:, None])).toarray()
        # Where the walk never crosses, a trace of flow favours the shorter tree edge.
        ends = self.of_site[tree.above[cuts]], self.of_site[tree.first[cuts]]
        flow[ends] += 1e-12 * np.arange(1, len(cuts) + 1)
        self.flow = (flow + flow.T) / 2

    def spectrum(self) -> np.ndarray:
        """The Laplacian's eigenvalues, lowest first: one near 0 for each well-separated group."""
        root = np.sqrt(self.mass)
        return np.maximum(1 - np.linalg.eigvalsh(self.flow / root / root[:, None])[::-1], 0)
