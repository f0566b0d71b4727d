"""A coarse copy of the walk, whose size does not grow with the data."""

import numpy as np
from scipy.sparse import csr_array

from tarc.core.geometry.sites import Sites


class Fragments:
    """About 200 small pieces of the spanning tree, and three for each cluster if that is more.

    Attributes
    ----------
    of_site : each site's fragment.
    mass : each fragment's number of rows.
    flow : the sum of the walk's entries between the rows of two fragments.
    """

    def __init__(self, sites: Sites, n_clusters: int) -> None:
        tree = sites.tree
        wanted = max(sites.tuning.fragments, sites.tuning.pieces_per_cluster * n_clusters)
        cuts = tree.cuts(max(sites.tuning.even_floor * tree.mass / wanted, 2), wanted - 1)
        self.of_site = tree.pieces(cuts)
        for _ in range(sites.tuning.regroupings if sites.table else 0):
            self.of_site = _regrouped(sites, self.of_site)
        self.mass = np.bincount(self.of_site, sites.mass)
        self._sites = sites
        self._reached = sites.walk.step @ sites.members(self.of_site, len(self.mass))
        self._joins = self.of_site[tree.above[cuts]], self.of_site[tree.first[cuts]]
        self.flow = self._flow_through(sites.mass)

    def valley_flow(self) -> np.ndarray:
        """The flow, discounted where it crosses ground sparser than the denser fragment."""
        sites, power = self._sites, self._sites.tuning.valley_power
        usual = np.exp(np.bincount(self.of_site, sites.mass * np.log(sites.spacing)) / self.mass)
        unit = np.median(usual)
        weighted = self._flow_through(sites.mass * (unit / sites.spacing) ** power)
        return weighted * (np.minimum.outer(usual, usual) / unit) ** power

    def spectrum(self) -> np.ndarray:
        """The Laplacian's eigenvalues, lowest first: one near 0 for each well-separated group."""
        root = np.sqrt(self.mass)
        return np.maximum(1 - np.linalg.eigvalsh(self.flow / root / root[:, None])[::-1], 0)

    def _flow_through(self, weights: np.ndarray) -> np.ndarray:
        flow = (self._reached.T @ (self._reached * weights[:, None])).toarray()
        # Where the walk never crosses, a trace of flow favours the shorter tree edge.
        flow[self._joins] += 1e-12 * np.arange(1, len(self._joins[0]) + 1)
        return (flow + flow.T) / 2


def _regrouped(sites: Sites, fragment: np.ndarray) -> np.ndarray:
    """Each site joins the fragment that its walk reaches most, allowing for the fragments' sizes.

    A tree hangs each site from one neighbour, which in many dimensions is often in another group.
    """
    mass = np.bincount(fragment, sites.mass)
    reach = sites.walk.step @ sites.members(fragment, len(mass))
    reach = sites.walk.step @ csr_array(reach * sites.mass[:, None])
    shares = reach.data / np.sqrt(mass[reach.indices])
    starts = reach.indptr[:-1]
    best = shares == np.repeat(np.maximum.reduceat(shares, starts), np.diff(reach.indptr))
    return np.unique(np.maximum.reduceat(reach.indices * best, starts), return_inverse=True)[1]
