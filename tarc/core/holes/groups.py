"""From the holes that each point lies on to k groups."""

from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from tarc.core.cloud import Cloud
from tarc.core.holes.search import Holes, holes_of

NEIGHBOURS = 10
LEAST_COVER = 0.3
LEAST_PIECE = 0.012
FRINGE = 0.3
BARE_WITH_BARE = 0.6
BARE_WITH_HOLE = 0.25
CONTACT = 0.25


def holes_for_fit(cloud: Cloud, homology: int, k: int, rival: np.ndarray) -> Holes:
    """The cloud's holes, and their k groups unless `rival`, H0's labels, is better."""
    holes = holes_of(cloud, homology)
    return replace(holes, groups=groups_by_holes(holes, k, rival))


def groups_by_holes(holes: Holes, k: int, rival: np.ndarray) -> np.ndarray | None:
    marks = holes.landmarks
    on = holes.flow > 0
    if marks.mass @ on.any(axis=1) < LEAST_COVER * marks.mass.sum():
        return None
    graph = _mutual_neighbours(marks.points)
    rival = rival[marks.rows]
    weights = 1 / np.sqrt(on.sum(axis=0))
    signature = np.unique(on, axis=0, return_inverse=True)[1].ravel()
    piece = _pieces(graph, signature)
    bare = on.sum(axis=1) == 0
    size = np.bincount(piece, marks.mass)
    links = _between(graph, piece)
    outside = 1 - links.diagonal() / np.maximum(links.sum(axis=1), 1)
    firm = ((size >= max(5, LEAST_PIECE * marks.mass.sum())) & (outside < FRINGE))[piece]
    if not firm.any():
        return None
    piece = np.unique((piece * k + rival)[firm], return_inverse=True)[1]
    if piece.max() + 1 < k:
        return None
    nearest = KDTree(marks.points[firm]).query(marks.points)[1]
    first = np.flatnonzero(firm)[np.unique(piece, return_index=True)[1]]
    unit = _unit(on[first] * weights)
    likeness = unit @ unit.T
    likeness[bare[first]] = likeness[:, bare[first]] = BARE_WITH_HOLE
    likeness[np.ix_(bare[first], bare[first])] = BARE_WITH_BARE
    group = _merged(likeness, _between(graph, piece[nearest]), np.bincount(piece).astype(float), k)
    labels = group[piece][nearest]
    features = _unit(holes.flow * on * weights)
    sums = np.eye(k)[labels[firm]].T @ features[firm]
    holed = np.bincount(labels[firm], bare[firm], k) < np.bincount(labels[firm]) / 2
    score = features @ _unit(sums).T * holed
    own = score[np.arange(len(labels)), labels]
    labels = np.where(score.max(axis=1) > own + 0.02, score.argmax(axis=1), labels)
    loose = bare & holed[labels]
    labels[loose] = labels[~loose][KDTree(marks.points[~loose]).query(marks.points[loose])[1]]
    if len(np.unique(labels)) < k:
        return None
    return labels[marks.of_row]


def _merged(likeness: np.ndarray, links: np.ndarray, size: np.ndarray, k: int) -> np.ndarray:
    group = np.arange(len(size))
    alive = np.ones(len(size), dtype=bool)
    for _ in range(len(size) - k):
        volume = np.maximum(links.sum(axis=1), 1)
        contact = links / np.minimum.outer(volume, volume)
        affinity = likeness + CONTACT * contact / (contact + 0.05)
        affinity[~alive] = affinity[:, ~alive] = -np.inf
        np.fill_diagonal(affinity, -np.inf)
        a, b = np.unravel_index(affinity.argmax(), affinity.shape)
        likeness[a] = likeness[:, a] = np.average(likeness[[a, b]], axis=0, weights=size[[a, b]])
        links[a] += links[b]
        links[:, a] += links[:, b]
        links[b] = links[:, b] = 0
        size[a] += size[b]
        alive[b], group[group == b] = False, a
    return np.unique(group, return_inverse=True)[1]


def _mutual_neighbours(points: np.ndarray) -> csr_array:
    n, count = len(points), min(NEIGHBOURS, len(points) - 1)
    index = KDTree(points).query(points, count + 1)[1][:, 1:]
    outward = csr_array((np.ones(index.size), index.ravel(), count * np.arange(n + 1)), (n, n))
    return outward * outward.T


def _pieces(graph: csr_array, kind: np.ndarray) -> np.ndarray:
    a, b = graph.nonzero()
    same = kind[a] == kind[b]
    return connected_components(csr_array((same[same], (a[same], b[same])), graph.shape))[1]


def _between(graph: csr_array, piece: np.ndarray) -> np.ndarray:
    a, b = graph.nonzero()
    count = piece.max() + 1
    return np.bincount(piece[a] * count + piece[b], minlength=count**2).reshape(count, count)


def _unit(rows: np.ndarray) -> np.ndarray:
    return rows / np.maximum(np.linalg.norm(rows, axis=1, keepdims=True), 1e-12)
