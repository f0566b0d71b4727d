"""Whether empty space lies between two groups, and not merely along one curve.

Chance leaves long gaps along a curve, but there both sides are tips, whose points trail away from
the gap. Where a gap lies across a curve, or at the edge of a cloud, they line it.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tarc.core.geometry.merge_tree import merge_tree
from tarc.core.geometry.neighbours import nearest_neighbours
from tarc.core.geometry.spanning_tree import spanning_tree

LEAST_GROUP = 15
GAPS_TRIED = 6
FLATTEST = 4.0
"""A patch counts as at most this many times as long as thick, or any clean fork would pass."""
WIDE, APART = 1.0, 8.0
"""Chance gaps seldom reach both: see benchmarks/structure.py."""


@dataclass(frozen=True, eq=False)
class Gap:
    length: float
    ends: np.ndarray
    """(2, d) the points that face each other."""
    patches: np.ndarray
    """(2, m, d) each side's points nearest to the gap."""
    spacing: float
    """Within the patches."""

    @property
    def width(self) -> float:
        """Its length over the depth of the shallower side: how far a patch lies behind its end."""
        depth = np.linalg.norm(self.patches.mean(axis=1) - self.ends, axis=1).min()
        return float(self.length / (depth + self.spacing + 1e-9))

    @property
    def separation(self) -> float:
        """How many thicknesses apart the patches lie; up to twice that if one lies across."""
        means = self.patches.mean(axis=1)
        distance = np.linalg.norm(means[1] - means[0]) + 1e-300
        offsets = self.patches - means[:, None]
        thickness = np.linalg.norm(offsets @ (means[1] - means[0]) / distance, axis=1) + 1e-9
        flatness = np.linalg.norm(offsets, 2, axis=(1, 2)) / thickness
        gain = np.sqrt(np.clip(flatness.max(), 1, FLATTEST))
        return float(gain * distance * np.sqrt(offsets.shape[1]) / thickness.mean())


def has_clear_gap(points: np.ndarray) -> bool:
    return any(gap.width >= WIDE and gap.separation >= APART for gap in gaps_in(points))


def gaps_in(points: np.ndarray) -> Iterator[Gap]:
    """The last merges of two sizeable groups. Under mutual reachability, strays bridge nothing."""
    near = nearest_neighbours(points, 2)
    spacing = near.distance[:, -1]
    tree = merge_tree(spanning_tree(points, spacing, near))
    for merge in np.flatnonzero(tree.stop - tree.split >= LEAST_GROUP)[::-1][:GAPS_TRIED]:
        start, split, stop = tree.start[merge], tree.split[merge], tree.stop[merge]
        ends = points[tree.order[np.sort(tree.position[tree.edges[merge]])]]
        distance = np.linalg.norm(points - ends.mean(axis=0), axis=1)
        sides = tree.order[start:split], tree.order[split:stop]
        # More points leave longer gaps by chance, so their patches are larger too.
        size = min(max(math.isqrt(len(points)), LEAST_GROUP), stop - split)
        patches = np.array([side[np.argsort(distance[side])[:size]] for side in sides])
        yield Gap(tree.heights[merge], ends, points[patches], spacing[patches].mean())
