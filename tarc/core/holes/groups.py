"""The k groups that a cloud's holes make, if they beat H0's clusters."""

from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from tarc.core.cloud import Cloud
from tarc.core.holes.borders import followed
from tarc.core.holes.pieces import Pieces, nearest
from tarc.core.holes.search import Holes, holes_of
from tarc.core.numerics.tall import unit_rows

LEAST_COVER = 0.3
"""The share of rows that must lie on a hole. The others are called bare."""
CLOSER = 0.02
"""A point changes group only for a cosine higher by this much."""
BROKEN_HOLE = 90
CLEANER = 1.5
"""H0's clusters stand if they cut this many times fewer links, with so many for a broken hole."""


def holes_for_fit(cloud: Cloud, homology: int, k: int, rival: np.ndarray) -> Holes:
    """The cloud's holes, and their k groups unless `rival`, H0's labels, is better."""
    holes = holes_of(cloud, homology)
    return replace(holes, groups=groups_by_holes(holes, k, rival))


def count_shapes(cloud: Cloud, homology: int, walls: bool = True) -> int:
    """How many clusters the holes suggest, or 0 if they suggest nothing.

    A long stretch that two holes share may be a wall of its own, or only where two rings touch.
    """
    if not homology or not _covers(holes := holes_of(cloud, homology)):
        return 0
    holed, bare = Pieces(holes, np.zeros(len(holes.flow), dtype=int)).shape_counts(walls)
    return holed + bare if holed > 1 and bare <= holed + 1 else 0


def groups_by_holes(holes: Holes, k: int, rival: np.ndarray) -> np.ndarray | None:
    """(n,) a group from 0 to k − 1 for each row, or None if the holes do not explain k clusters."""
    if k == 1 or not _covers(holes):
        return None
    landmarks = holes.landmarks
    rival = rival[landmarks.rows]
    pieces = Pieces(holes, rival)
    if pieces.count < k:
        return None
    group = pieces.merged(k)
    holed = _mostly(~pieces.bare[pieces.firm], group[pieces.firm])
    group = _by_flow(group, holed, unit_rows(holes.flow * pieces.weights), landmarks.points)
    if len(np.unique(group)) < k or k - holed.sum() > holed.sum() + 1:
        return None
    if len(np.unique(rival)) == k and _is_cleaner(rival, group, holes):
        return None
    own = np.array([_mostly(members, group) for members in pieces.on.T])  # (holes, k)
    loop, shell = (own[holes.dimensions[holes.real] == d].any(axis=0) for d in (1, 2))
    # A torus is both, and no sphere follows it.
    group = followed(group, (loop != shell) * (1 + shell), ~(~pieces.on @ own), landmarks)
    return group[landmarks.of_row] if np.bincount(group, landmarks.mass, k).all() else None


def _covers(holes: Holes) -> bool:
    return bool(np.average(holes.flow.any(axis=1), weights=holes.landmarks.mass) >= LEAST_COVER)


def _mostly(true: np.ndarray, group: np.ndarray) -> np.ndarray:
    return np.bincount(group, true) > np.bincount(group) / 2


def _by_flow(
    group: np.ndarray, holed: np.ndarray, flow: np.ndarray, points: np.ndarray
) -> np.ndarray:
    """Where holes meet, a point joins the group whose flows are most like its own.

    A bare point in a group of holes joins its nearest neighbour's.
    """
    score = flow @ unit_rows(np.eye(len(holed))[group].T @ flow).T * holed
    own = score[np.arange(len(group)), group]
    group = np.where(score.max(axis=1) > own + CLOSER, score.argmax(axis=1), group)
    return group[nearest(points, flow.any(axis=1) | ~holed[group])]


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
