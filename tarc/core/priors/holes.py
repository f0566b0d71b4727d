"""The prior with loops and voids: one block for each group that they make."""

import numpy as np
from scipy.sparse import csr_array

MARGIN = 0.1
"""In squared distance between rows of C, of which two one-hot rows have 2."""


class GroupBlocks:
    """S = G (GᵀG)⁻¹ Gᵀ for the groups' one-hot rows G, so S averages within each group.

    It is a projection: doubly stochastic and positive semi-definite, with Σ S_ij² = k. Nothing
    leaks between groups, because any leak would outweigh a small λμ and blur them together.
    """

    positive_semidefinite = True

    def __init__(self, groups: np.ndarray) -> None:
        """`groups` is (n,) from 0 to k − 1, with none unused."""
        self.groups, self.n = groups, len(groups)
        sizes = np.bincount(groups)
        self.squared_norm = float(len(sizes))
        self._means = csr_array((1 / sizes[groups], (groups, np.arange(self.n))))

    def apply(self, vectors: np.ndarray) -> np.ndarray:
        return (self._means @ vectors).T.take(self.groups, axis=1).T

    def dense(self) -> np.ndarray:
        return self._means.toarray()[self.groups]

    def closeness(self, C: np.ndarray, rows: np.ndarray) -> np.ndarray:
        """(k, rows) highest for the group whose mean row of C is nearest to the row's own.

        S puts no price on the groups' mean rows, so they drift, and a column need not stay the
        largest in its own group. Those of groups with one centre even meet, so a row's own group
        has a head start, which only a strong K-means term overcomes.
        """
        means = self._means @ C
        closeness = 2 * means @ C[rows].T - np.square(means).sum(axis=1, keepdims=True)
        closeness[self.groups[rows], np.arange(len(rows))] += MARGIN
        return closeness
