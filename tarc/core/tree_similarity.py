"""The persistence similarity S_ij = 1 − ε_ij / ε_max as an operator, with no n × n matrix."""

import numpy as np
from scipy.sparse import csr_array

from tarc.core.merge_tree import MergeTree


class TreeSimilarity:
    """S = Σ_v w_v 1_v 1_vᵀ over the tree's nodes, with w_v = s_v − s_parent.

    A node is a run of the tree's order, so its sum is a difference of two prefix sums, and adding
    to all of its points is two entries of a difference array. A product costs O(nk).
    """

    positive_semidefinite = True

    def __init__(self, tree: MergeTree, levels: np.ndarray | None = None) -> None:
        """`levels` is s_v for each merge, falling towards the root; by default 1 − ε_v / ε_max."""
        self.tree = tree
        self.n = tree.n
        self.levels = 1 - tree.heights / (tree.heights[-1] or 1) if levels is None else levels
        self._position = np.argsort(tree.order)
        merges = np.tile(np.arange(self.n - 1), 2)
        self._run_ends = csr_array(
            (
                np.repeat([1.0, -1.0], self.n - 1),
                (np.concatenate([tree.start, tree.stop]), merges),
            ),
            shape=(self.n + 1, self.n - 1),
        )
        self._weights = self._node_weights(self.levels)

    def apply(self, vectors: np.ndarray) -> np.ndarray:
        """S V, for V of shape (n, k)."""
        return self._product(vectors, *self._weights)

    def apply_squared(self, vectors: np.ndarray) -> np.ndarray:
        """(S ∘ S) V: the same tree with each level squared."""
        return self._product(vectors, *self._node_weights(self.levels**2))

    def dense(self) -> np.ndarray:
        between = self._levels_between(self.levels)
        matrix = np.ones((self.n, self.n))
        for row in range(self.n - 1):
            matrix[row, row + 1 :] = matrix[row + 1 :, row] = np.minimum.accumulate(between[row:])
        return matrix[np.ix_(self._position, self._position)]

    def _levels_between(self, levels: np.ndarray) -> np.ndarray:
        between = np.empty_like(levels)
        between[self.tree.split - 1] = levels
        return between

    def _node_weights(self, levels: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        merge_weights = levels - levels[self.tree.parent]
        merge_weights[-1] = levels[-1]
        between = np.pad(self._levels_between(levels), 1)
        leaf_weights = 1 - np.maximum(between[:-1], between[1:])
        return merge_weights[:, None], leaf_weights[:, None]

    def _product(
        self, vectors: np.ndarray, merge_weights: np.ndarray, leaf_weights: np.ndarray
    ) -> np.ndarray:
        ordered = vectors[self.tree.order]
        prefix = np.zeros((self.n + 1, vectors.shape[1]))
        np.cumsum(ordered, axis=0, out=prefix[1:])
        shares = merge_weights * (prefix[self.tree.stop] - prefix[self.tree.start])
        product = np.cumsum((self._run_ends @ shares)[:-1], axis=0) + leaf_weights * ordered
        return product[self._position]
