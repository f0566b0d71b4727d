"""Where two rings or shells touch, follow each through the contact."""

import numpy as np
from scipy.spatial import KDTree

from tarc.core.holes.landmarks import Landmarks

GUIDES = 30
"""Points that a loop is continued from. A shell takes twice as many."""
ROUNDS = 4


def followed(
    group: np.ndarray, dimensions: np.ndarray, eligible: np.ndarray, landmarks: Landmarks
) -> np.ndarray:
    """Each point linked to another shape joins the one that passes clearly closest to it.

    `dimensions` is 1 for a group that is a loop, 2 for a shell, and 0 for one that is neither.
    `eligible` is (landmarks, k), true where a point may join a group.
    """
    points, links = landmarks.points, landmarks.links
    for _ in range(ROUNDS):
        ends = group[links]
        a, b = links[(ends[:, 0] != ends[:, 1]) & dimensions[ends].all(axis=1)].T
        claims = np.zeros((len(group), len(dimensions)), dtype=bool)
        claims[a, group[b]] = claims[b, group[a]] = True
        claims &= eligible
        contested = claims.any(axis=1)
        claims[contested, group[contested]] = True
        misfit, doubt = np.full(claims.shape, np.inf), np.zeros(len(group))
        for shape in np.flatnonzero(claims.any(axis=0)):
            guides, asked = points[(group == shape) & ~contested], claims[:, shape]
            count = min(GUIDES * dimensions[shape], len(guides))
            if count > 2 * points.shape[1]:
                near = guides[KDTree(guides).query(points[asked], count)[1]]
                misfit[asked, shape], scatter = _misfit(near, points[asked], dimensions[shape])
                doubt[asked] = np.maximum(doubt[asked], scatter)
        own = misfit[np.arange(len(group)), group]
        moves = np.isfinite(own) & (own > misfit.min(axis=1) + doubt)
        group = np.where(moves, misfit.argmin(axis=1), group)
    return group


def _misfit(
    guides: np.ndarray, points: np.ndarray, dimension: int
) -> tuple[np.ndarray, np.ndarray]:
    """The squared distance to the guides' circle or sphere: each point's, and its guides' mean.

    `guides` is (points, m, d). Taubin's fit, in the guides' best plane or space.
    It copes with straight lines too.
    """
    offsets = np.concatenate([points[:, None], guides], axis=1) - guides.mean(axis=1)[:, None]
    axes = np.linalg.svd(offsets[:, 1:], full_matrices=False)[2][:, : dimension + 1]
    within = offsets @ axes.transpose(0, 2, 1)
    squares = np.square(within).sum(axis=2)
    usual = squares[:, 1:].mean(axis=1, keepdims=True)
    terms = np.dstack([(squares - usual) / (2 * np.sqrt(usual) + 1e-300), within])
    sphere = np.linalg.svd(terms[:, 1:], full_matrices=False)[2][:, -1]
    misfit = np.einsum("imj,ij->im", terms, sphere) ** 2 + np.square(offsets).sum(axis=2) - squares
    return misfit[:, 0], misfit[:, 1:].mean(axis=1)
