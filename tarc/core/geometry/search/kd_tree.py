"""Building a balanced k-d tree.

Node 1 is the root and node v has children 2v and 2v + 1. With L leaves, nodes L to 2L − 1 are
the leaves. Each holds LEAF points, column by column, so that its distances are a few vector
instructions. A point's place is its number in that layout.
"""

from typing import NamedTuple

import numpy as np

from tarc.core.numerics.compiled import Kernel, inlined

LEAF = 32


class KdTree(NamedTuple):
    order: np.ndarray
    """(n,) the row at each place."""
    blocks: np.ndarray
    """(L, columns, LEAF) coordinates; the last block is padded with infinity."""
    leaf: np.ndarray
    """(L,) the node of each block."""
    start: np.ndarray
    """(2L,) each node's first place."""
    box: np.ndarray
    """(2L, 2, columns) the lowest and highest coordinates in each node."""
    axis: np.ndarray
    """(2L,) the column along which each inner node is split."""


def build_kd_tree(points: np.ndarray) -> KdTree:
    n, columns = points.shape
    leaves = -(-n // LEAF)
    start, stop = _node_places(leaves, n)
    tree = KdTree(
        order=np.arange(n),
        blocks=np.full((leaves, columns, LEAF), np.inf),
        leaf=leaves + np.argsort(start[leaves:]),
        start=start,
        box=np.zeros((2 * leaves, 2, columns)),
        axis=np.zeros(2 * leaves, dtype=np.intp),
    )
    rows = points.copy()
    for level in range((2 * leaves - 1).bit_length()):
        first = 2**level
        nodes = min(first, 2 * leaves - first)
        _split_nodes.over(nodes, first, tree, stop, rows, entries=rows.size)
    return tree


@Kernel
def _node_places(leaves: int, n: int) -> tuple[np.ndarray, np.ndarray]:
    size = np.full(2 * leaves, LEAF)
    for node in range(leaves - 1, 0, -1):
        size[node] = size[2 * node] + size[2 * node + 1]
    start, stop = np.zeros(2 * leaves, np.intp), np.zeros(2 * leaves, np.intp)
    for node in range(1, 2 * leaves):
        if node > 1:
            start[node] = start[node // 2] + node % 2 * size[node - 1]
        stop[node] = min(start[node] + size[node], n)
    return start, stop


@Kernel
def _split_nodes(
    begin: int, end: int, first: int, tree: KdTree, stop: np.ndarray, rows: np.ndarray
) -> None:
    """Measure nodes of one level; halve each along its widest column, or store it as a leaf."""
    for node in range(first + begin, first + end):
        start, widest = tree.start[node], -1.0
        own = rows[start : stop[node]]
        for axis in range(rows.shape[1]):
            low, high = np.inf, -np.inf
            for i in range(len(own)):
                low, high = min(low, own[i, axis]), max(high, own[i, axis])
            tree.box[node, 0, axis], tree.box[node, 1, axis] = low, high
            if high - low > widest:
                widest, tree.axis[node] = high - low, axis
        if node < len(tree.leaf):
            _select(own, tree.order[start:], tree.axis[node], tree.start[2 * node + 1] - start)
        else:
            for i in range(len(own)):
                for axis in range(rows.shape[1]):
                    tree.blocks[start // LEAF, axis, i] = own[i, axis]


@inlined
def _select(rows: np.ndarray, order: np.ndarray, axis: int, middle: int) -> None:
    """Quickselect: move the `middle` rows that are lowest along `axis` to the front."""
    low, high, state = 0, len(rows), 1
    while low < middle < high:
        # Scattered pivots keep sorted input from taking quadratic time.
        state = state * 48271 % 2147483647
        pivot = rows[low + state % (high - low), axis]
        cut = _partition(rows[low:high], order[low:high], axis, pivot) + low
        if cut == low:
            # The pivot is the least value: step over all its copies at once.
            cut += _partition(rows[low:high], order[low:high], axis, np.nextafter(pivot, np.inf))
            low = cut
        elif cut <= middle:
            low = cut
        else:
            high = cut


@inlined
def _partition(rows: np.ndarray, order: np.ndarray, axis: int, pivot: float) -> int:
    """Move the rows below `pivot` to the front. Always swapping is quicker than a branch."""
    cut = 0
    for i in range(len(rows)):
        below = rows[i, axis] < pivot
        for column in range(rows.shape[1]):
            rows[i, column], rows[cut, column] = rows[cut, column], rows[i, column]
        order[i], order[cut] = order[cut], order[i]
        cut += below
    return cut
