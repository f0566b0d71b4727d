"""The H1 barcode, whose bars are loops. GUDHI computes it."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True, eq=False)
class Loops:
    bars: np.ndarray
    """(loops, 2) the ε at which each loop closes and at which it fills in, longest first."""
    joined_at: float
    """The ε at which the last two groups join."""

    @property
    def open_when_joined(self) -> np.ndarray:
        """Which loops lie within one group and outlast every H0 bar that ends."""
        return (self.bars[:, 0] < self.joined_at) & (self.bars[:, 1] > self.joined_at)


def loops_of(points: np.ndarray) -> Loops:
    """From the Vietoris–Rips complex, so only for a few hundred points."""
    try:
        from gudhi import RipsComplex
    except ImportError:
        raise ValueError(
            "Counting loops needs GUDHI, which is not installed. Run: pip install gudhi. It has "
            "no package for Python 3.15, or for Linux or Windows on ARM."
        ) from None
    simplices = RipsComplex(points=points).create_simplex_tree(max_dimension=1)
    simplices.collapse_edges()  # keeps the barcode, and leaves far fewer triangles to add
    simplices.expansion(2)
    simplices.compute_persistence()
    groups, loops = (simplices.persistence_intervals_in_dimension(d).reshape(-1, 2) for d in (0, 1))
    ends = groups[:, 1]
    return Loops(loops[np.argsort(loops[:, 0] - loops[:, 1])], ends[np.isfinite(ends)].max())
