"""Pieces of the cloud whose points lie on the same holes, and the order in which they merge."""

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from tarc.core.holes.search import Holes
from tarc.core.numerics.tall import unit_rows

VOID_WEIGHT = 2.0
"""A loop that crosses a shell says less about a point there than the shell's void."""
LEAST_PIECE = 0.012
FRINGE = 0.25
"""A piece is firm if it holds that share of the rows, and under this share of its links leave."""
BARE_WITH_BARE = 0.6
BARE_WITH_HOLE = 0.25
CONTACT = 0.25
"""Likeness, which between pieces on holes is a cosine, and the most that touching adds to it."""
HALF_CONTACT = 0.05
"""Touching adds half of that when this share of the smaller piece's links cross over."""
SIZE_POWER = 0.25
"""Small pieces merge a little sooner."""
SAME_SHAPE = 0.75
"""The cosine above which pieces count as one shape. A wall between two equal loops has 0.71."""
LEAST_SHAPE, LEAST_BARE = 2 / 3, 0.1
"""Shares of the median shape's rows, below which a shared or a bare piece is not counted."""


class Pieces:
    """The landmarks, sorted by the holes that they lie on. Bare ones are sorted by `labels` too.

    Attributes
    ----------
    on : (landmarks, real holes) true where a landmark lies on a hole.
    bare, firm : true where it lies on none, and where it is no fringe or stray.
    weights : for each hole, so that a small one says more about a point than a large one.
    count : the number of pieces.
    """

    def __init__(self, holes: Holes, labels: np.ndarray) -> None:
        self._landmarks = landmarks = holes.landmarks
        self.on = on = holes.flow > 0
        self.bare = on.sum(axis=1) == 0
        self.weights = VOID_WEIGHT ** holes.dimensions[holes.real] / np.sqrt(on.sum(axis=0))
        kind = np.unique(on, axis=0, return_inverse=True)[1].ravel()
        self.firm = firm = _firm(landmarks.links, kind, landmarks.mass)
        piece = np.where(self.bare, _connected(landmarks.links, kind + len(on) * labels), -1 - kind)
        _, first, self._piece = np.unique(piece[firm], return_index=True, return_inverse=True)
        self._signatures = unit_rows(on[firm][first] * self.weights)
        self.count = len(first)

    def merged(self, k: int) -> np.ndarray:
        """Each landmark's group, after average linkage of the pieces down to k."""
        piece = self._piece[np.cumsum(self.firm)[nearest(self._landmarks.points, self.firm)] - 1]
        links, size = _between(self._landmarks.links, piece), np.bincount(self._piece)
        return _merged(_likeness(self._signatures), links, size, k)[piece]

    def shape_counts(self, walls: bool) -> tuple[int, int]:
        """How many distinct, sizeable shapes lie on holes, and how many are bare."""
        holed = self._signatures.any(axis=1)
        if holed.sum() < 2:
            return int(holed.sum()), int(np.sum(~holed))
        signatures = self._signatures[holed]
        shape = fcluster(linkage(signatures, "average", "cosine"), 1 - SAME_SHAPE, "distance") - 1
        mass = np.bincount(self._piece, self._landmarks.mass[self.firm])
        sizes = np.bincount(shape, mass[holed])
        least = LEAST_SHAPE * np.median(sizes)
        # A shape counts if it has more of some hole than any other shape, or is a large wall.
        owners = (np.eye(len(sizes))[shape].T @ (mass[holed, None] * (signatures > 0))).argmax(
            axis=0
        )
        owning = np.isin(np.arange(len(sizes)), owners[signatures.any(axis=0)])
        counted = owning | (walls & (sizes >= least))
        return int(counted.sum()), int(np.sum(mass[~holed] >= LEAST_BARE * np.median(sizes)))


def _firm(links: np.ndarray, kind: np.ndarray, mass: np.ndarray) -> np.ndarray:
    """The landmarks in sizeable connected pieces of one kind. The rest are fringes and strays."""
    piece = _connected(links, kind)
    between = _between(links, piece)
    compact = between.diagonal() > (1 - FRINGE) * between.sum(axis=1)
    return (compact & (np.bincount(piece, mass) >= max(5, LEAST_PIECE * mass.sum())))[piece]


def _likeness(signatures: np.ndarray) -> np.ndarray:
    bare = ~signatures.any(axis=1)
    likeness = signatures @ signatures.T
    likeness[bare] = likeness[:, bare] = BARE_WITH_HOLE
    likeness[np.ix_(bare, bare)] = BARE_WITH_BARE
    return likeness


def _merged(likeness: np.ndarray, links: np.ndarray, size: np.ndarray, k: int) -> np.ndarray:
    group = np.arange(len(size))
    for _ in range(len(size) - k):
        volume = np.maximum(links.sum(axis=1), 1)
        contact = links / np.minimum.outer(volume, volume)
        cost = 1 + CONTACT - likeness - CONTACT * contact / (contact + HALF_CONTACT)
        cost *= np.minimum.outer(size, size) ** SIZE_POWER
        gone = group != np.arange(len(size))
        cost[gone] = cost[:, gone] = np.inf
        np.fill_diagonal(cost, np.inf)
        a, b = np.unravel_index(cost.argmin(), cost.shape)
        likeness[a] = likeness[:, a] = np.average(likeness[[a, b]], axis=0, weights=size[[a, b]])
        links[a] += links[b]
        links[:, a] += links[:, b]
        links[b] = links[:, b] = 0
        size[a] += size[b]
        group[group == b] = a
    return np.unique(group, return_inverse=True)[1]


def _connected(links: np.ndarray, kind: np.ndarray) -> np.ndarray:
    a, b = links[kind[links[:, 0]] == kind[links[:, 1]]].T
    return connected_components(csr_array((np.ones(len(a)), (a, b)), (len(kind),) * 2))[1]


def _between(links: np.ndarray, piece: np.ndarray) -> np.ndarray:
    """How many links join each two pieces. One within a piece counts for both its ends."""
    count = piece.max() + 1
    table = np.bincount(piece[links] @ (count, 1), minlength=count**2).reshape(count, count)
    return table + table.T


def nearest(points: np.ndarray, among: np.ndarray) -> np.ndarray:
    return np.flatnonzero(among)[KDTree(points[among]).query(points)[1]]
