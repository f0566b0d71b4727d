"""The single-linkage merge tree: the H0 barcode together with who merges with whom."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tarc.core.spanning_tree import SpanningTree


@dataclass(frozen=True, eq=False)
class MergeTree:
    """n − 1 merges, lowest first, over points laid out so that every component is a run.

    Merge m joins order[start[m]:split[m]] and order[split[m]:stop[m]]. The second run is never the
    larger, and it is the component whose bar ends at heights[m].
    """

    order: np.ndarray
    start: np.ndarray
    split: np.ndarray
    stop: np.ndarray
    parent: np.ndarray
    """The merge that next absorbs each merge; the root is its own parent."""
    heights: np.ndarray
    edges: np.ndarray
    """(n − 1, 2): the two points whose distance causes each merge."""

    @property
    def n(self) -> int:
        return len(self.order)

    @cached_property
    def gaps(self) -> np.ndarray:
        """(n − 1,) the height at which order[i] and order[i + 1] merge."""
        gaps = np.empty_like(self.heights)
        gaps[self.split - 1] = self.heights
        return gaps

    def components(self, height: float) -> np.ndarray:
        """(n,) the component of each point once all merges up to `height` have happened."""
        labels = np.zeros(self.n, dtype=np.intp)
        labels[self.order[1:]] = np.cumsum(self.gaps > height)
        return labels


def merge_tree(tree: SpanningTree) -> MergeTree:
    """Join the spanning tree's edges from the shortest up, with union-find."""
    n = len(tree.lengths) + 1
    leader, size = list(range(n)), [1] * n
    last, following = list(range(n)), [0] * n  # each component is a linked list from its leader
    latest_merge = [-1] * n
    parent = list(range(n - 1))
    first, kept_size, joined_size = [], [], []
    big = 0
    for merge, (big, small) in enumerate(tree.edges.tolist()):
        while leader[big] != big:
            big = leader[big]
        while leader[small] != small:
            small = leader[small]
        if size[big] < size[small]:
            big, small = small, big
        for child in latest_merge[big], latest_merge[small]:
            if child >= 0:
                parent[child] = merge
        first.append(big)
        kept_size.append(size[big])
        joined_size.append(size[big] + size[small])
        following[last[big]], last[big] = small, last[small]
        leader[small], size[big], latest_merge[big] = big, joined_size[-1], merge

    order = [big]
    for _ in range(n - 1):
        order.append(following[order[-1]])
    start = np.argsort(order)[first]
    return MergeTree(
        order=np.array(order),
        start=start,
        split=start + kept_size,
        stop=start + joined_size,
        parent=np.array(parent),
        heights=tree.lengths,
        edges=tree.edges,
    )
