"""From the holes that each point lies on to k groups, and whether those beat H0's clusters."""

from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from tarc.core.cloud import Cloud
from tarc.core.holes.borders import followed
from tarc.core.holes.search import Holes, holes_of

LEAST_COVER = 0.3
"""The share of rows that must lie on a hole. The others are called bare."""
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
CLOSER = 0.02
"""A point changes group only for a cosine higher by this much."""
BROKEN_HOLE = 90
CLEANER = 1.5
"""H0's clusters stand if they cut this many times fewer links, with so many for a broken hole."""


def holes_for_fit(cloud: Cloud, homology: int, k: int, rival: np.ndarray) -> Holes:
    """The cloud's holes, and their k groups unless `rival`, H0's labels, is better."""
    holes = holes_of(cloud, homology)
    return replace(holes, groups=groups_by_holes(holes, k, rival))


def groups_by_holes(holes: Holes, k: int, rival: np.ndarray) -> np.ndarray | None:
    """(n,) a group from 0 to k − 1 for each row, or None if the holes do not explain k clusters."""
    landmarks = holes.landmarks
    on = holes.flow > 0
    bare = on.sum(axis=1) == 0
    if k == 1 or np.average(~bare, weights=landmarks.mass) < LEAST_COVER:
        return None
    links, rival = landmarks.links, rival[landmarks.rows]
    kind = np.unique(on, axis=0, return_inverse=True)[1].ravel()
    firm = _firm(links, kind, landmarks.mass)
    # H0 has its say among the bare points.
    piece = np.where(bare, _pieces(links, kind * k + rival), -1 - kind)
    _, first, piece = np.unique(piece[firm], return_index=True, return_inverse=True)
    if len(first) < k:
        return None
    size = np.bincount(piece) / len(piece)
    piece = piece[np.cumsum(firm)[_nearest(landmarks.points, firm)] - 1]
    weights = VOID_WEIGHT ** holes.dimensions[holes.real] / np.sqrt(on.sum(axis=0))
    group = _merged(_likeness(on[firm][first] * weights), _between(links, piece), size, k)[piece]
    holed = _mostly(~bare[firm], group[firm])
    group = _with_sharp_borders(group, holed, _unit(holes.flow * weights), landmarks.points)
    if len(np.unique(group)) < k or 2 * holed.sum() + 1 < k:
        return None
    if len(np.unique(rival)) == k and _is_cleaner(rival, group, holes):
        return None
    dimensions = holes.dimensions[holes.real]
    loop, shell = (_mostly(on[:, dimensions == d].sum(axis=1) > 0, group) for d in (1, 2))
    # A torus is both, and no sphere follows it.
    needed = np.array([_mostly(members, group) for members in on.T])
    group = followed(group, (loop != shell) * (1 + shell), ~(~on @ needed), landmarks)
    return group[landmarks.of_row] if np.bincount(group, landmarks.mass, k).all() else None


def _mostly(true: np.ndarray, group: np.ndarray) -> np.ndarray:
    return np.bincount(group, true) > np.bincount(group) / 2


def _is_cleaner(rival: np.ndarray, group: np.ndarray, holes: Holes) -> bool:
    """Whether H0's clusters cut far fewer links than the holes' groups.

    A thin ring has chance gaps where H0 cuts it for nothing, so a broken hole has a price. One
    loop alone has none: it may well be two curved clusters whose tips nearly meet.
    """
    a, b = holes.landmarks.links.T
    price = BROKEN_HOLE * _broken(holes, rival) if len(holes.real) > 1 else 0
    return bool(CLEANER * (np.sum(rival[a] != rival[b]) + price) <= np.sum(group[a] != group[b]))


def _broken(holes: Holes, labels: np.ndarray) -> int:
    """How many holes the labels cut: two clusters meet within the ε at which it closes."""
    count = 0
    for flow, birth in zip(holes.flow.T, holes.bars[holes.real, 0], strict=True):
        main = np.flatnonzero(flow > 0.5)
        tree = KDTree(holes.landmarks.points[main])
        a, b = main[tree.query_pairs(1.01 * birth / holes.landmarks.scale, output_type="ndarray")].T
        count += bool((labels[a] != labels[b]).any())
    return count


def _firm(links: np.ndarray, kind: np.ndarray, mass: np.ndarray) -> np.ndarray:
    """The landmarks in sizeable connected pieces of one kind. The rest are fringes and strays."""
    piece = _pieces(links, kind)
    between = _between(links, piece)
    compact = between.diagonal() > (1 - FRINGE) * between.sum(axis=1)
    return (compact & (np.bincount(piece, mass) >= max(5, LEAST_PIECE * mass.sum())))[piece]


def _likeness(signatures: np.ndarray) -> np.ndarray:
    bare = ~signatures.any(axis=1)
    likeness = _unit(signatures) @ _unit(signatures).T
    likeness[bare] = likeness[:, bare] = BARE_WITH_HOLE
    likeness[np.ix_(bare, bare)] = BARE_WITH_BARE
    return likeness


def _merged(likeness: np.ndarray, links: np.ndarray, size: np.ndarray, k: int) -> np.ndarray:
    """Each piece's group, after average linkage on likeness plus contact."""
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


def _with_sharp_borders(
    group: np.ndarray, holed: np.ndarray, flow: np.ndarray, points: np.ndarray
) -> np.ndarray:
    """Where holes meet, a point joins the group whose flows are most like its own.

    A bare point in a group of holes joins its nearest neighbour's.
    """
    score = flow @ _unit(np.eye(len(holed))[group].T @ flow).T * holed
    own = score[np.arange(len(group)), group]
    group = np.where(score.max(axis=1) > own + CLOSER, score.argmax(axis=1), group)
    return group[_nearest(points, flow.any(axis=1) | ~holed[group])]


def _pieces(links: np.ndarray, kind: np.ndarray) -> np.ndarray:
    a, b = links[kind[links[:, 0]] == kind[links[:, 1]]].T
    return connected_components(csr_array((np.ones(len(a)), (a, b)), (len(kind),) * 2))[1]


def _between(links: np.ndarray, piece: np.ndarray) -> np.ndarray:
    """How many links join each two pieces. One within a piece counts for both its ends."""
    count = piece.max() + 1
    table = np.bincount(piece[links] @ (count, 1), minlength=count**2).reshape(count, count)
    return table + table.T


def _nearest(points: np.ndarray, among: np.ndarray) -> np.ndarray:
    return np.flatnonzero(among)[KDTree(points[among]).query(points)[1]]


def _unit(rows: np.ndarray) -> np.ndarray:
    return rows / np.maximum(np.linalg.norm(rows, axis=1, keepdims=True), 1e-12)
