"""A coarse copy of the walk, whose size does not grow with the data."""

import numpy as np

from tarc.core.geometry.sites import Sites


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
        wanted = max(sites.tuning.fragments, 4 * n_clusters)
        cuts = tree.cuts(max(sites.tuning.fragment_floor * tree.mass / wanted, 2), wanted - 1)
        self.of_site = tree.pieces(cuts)
        self.mass = np.bincount(self.of_site, sites.mass)
        self._sites = sites
        self._reached = sites.walk.step @ sites.members(self.of_site, len(self.mass))
        self._joins = self.of_site[tree.above[cuts]], self.of_site[tree.first[cuts]]
        self.flow = self._flow_through(sites.mass)

    def valley_flow(self, power: float) -> np.ndarray:
        """The flow, discounted where it crosses ground sparser than the denser fragment."""
        if not power:
            return self.flow
        sites = self._sites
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
        flow[self._joins] += 1e-12 * np.arange(1, len(flow))
        return (flow + flow.T) / 2
