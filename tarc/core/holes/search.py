"""A cloud's loops and voids, which of them are real, and the points on each."""

from dataclasses import dataclass

import numpy as np

from tarc.core.cloud import Cloud
from tarc.core.holes.cycles import Cycles
from tarc.core.holes.filtration import ALPHA_COLUMNS, Simplex, filtration_of
from tarc.core.holes.landmarks import Landmarks

MOST_HOLES = 40
LOOK_AT = 0.2
"""A hole's points are read this far along its bar, on a log scale."""
MEMBER = 0.15
"""A point is on a hole if it carries this share of the hole's usual flow."""
WIDEST_GAP = 3.0
"""A real hole closes within this many times its points' spacing. Otherwise it is only the space
between separate clusters."""
WIDE_HOLE = 2.5
WIDE_RATIO = 1.8
"""A loop this many times as wide as its points' spacing needs only this death / birth."""


@dataclass(frozen=True, eq=False)
class Holes:
    """The bars of H1 and H2, longest first."""

    bars: np.ndarray
    """(bars, 2) the ε at which each hole closes and at which it fills in, in the data's units."""
    dimensions: np.ndarray
    """(bars,) 1 for a loop and 2 for a void."""
    real: np.ndarray
    """The indices of the bars that noise would not make."""
    flow: np.ndarray
    """(landmarks, real) how much of each real hole's cycle a landmark carries; 1 is usual."""
    landmarks: Landmarks
    route: str
    """How the bars were found, such as "the alpha complex of all 160 points"."""
    groups: np.ndarray | None = None
    """(n,) in a fit whose prior uses the holes, the k groups that they make."""

    @property
    def used(self) -> np.ndarray:
        """The indices of the bars in a fit's prior: all the real ones, or none."""
        return self.real[:0] if self.groups is None else self.real

    def membership(self, bar: int) -> np.ndarray:
        """(n,) from 0 to 1: how fully each row lies on the hole of a real bar."""
        return np.minimum(self.flow[:, self.real.tolist().index(bar)], 1)[self.landmarks.of_row]

    @property
    def summary(self) -> str:
        """Such as "4 loops and 1 void", or "no real holes"."""
        counts = np.bincount(self.dimensions[self.real], minlength=3)[1:].tolist()
        named = zip(counts, ("loop", "void"), strict=True)
        found = [f"{count} {name}{'s' * (count > 1)}" for count, name in named if count]
        return " and ".join(found) or "no real holes"

    @property
    def verdict(self) -> str:
        """For a fit, one sentence on what was found and whether the prior uses it."""
        if self.groups is not None:
            return f"The prior uses {self.summary}, found in {self.route}."
        found = f"Found {self.summary} in {self.route}"
        if len(self.real):
            return f"{found}, but H0 explains this many clusters better, so the prior is H0's."
        return f"{found}, so the prior is H0's."


def holes_of(cloud: Cloud, homology: int) -> Holes:
    """Loops for `homology` 1, and voids too for 2."""
    return cloud.derived(_search, homology)


def chance_ratio(dimension: int, count: int) -> float:
    """The death / birth that `count` points of noise rarely reach."""
    return float(0.9 + 0.35 * np.log(count) if dimension == 1 else 1.1 + 0.06 * np.log(count))


def _search(cloud: Cloud, homology: int) -> Holes:
    landmarks = cloud.derived(Landmarks)
    solid, count = landmarks.solid, int(landmarks.solid.sum())
    filtration = filtration_of(landmarks.points[solid], homology)
    pairs = filtration.bars()
    ends, dimensions = filtration.ends(pairs), np.array([p.dimension for p in pairs], dtype=int)
    births, deaths = ends.T
    lasting = deaths > births * np.where(dimensions == 1, *(chance_ratio(d, count) for d in (1, 2)))
    spacing = landmarks.spacing[solid]
    rim = np.array([spacing[list(filtration.simplices[p.filler])].mean() for p in pairs])
    lasting |= (deaths > WIDE_RATIO * births) & (deaths > WIDE_HOLE * rim)
    cycles, real, flows = Cycles(filtration), [], []
    for bar in np.flatnonzero(lasting)[:MOST_HOLES]:
        scale = births[bar] * (deaths[bar] / births[bar]) ** LOOK_AT
        gaps = ~lasting & (dimensions == dimensions[bar]) & (births <= scale) & (scale < deaths)
        cycle = cycles.harmonic(pairs[bar], scale, [pairs[i] for i in np.flatnonzero(gaps)])
        flow = _flow_at_points(*cycle, count)
        if births[bar] <= WIDEST_GAP * np.median(spacing[flow > 0]):
            real.append(bar)
            flows.append(flow)
    flow = np.zeros((len(solid), len(real)))
    flow[solid] = np.reshape(flows, (len(real), count)).T
    route = _route(landmarks, cloud)
    return Holes(ends * cloud.scale, dimensions, np.array(real, dtype=int), flow, landmarks, route)


def _flow_at_points(simplices: list[Simplex], cycle: np.ndarray, count: int) -> np.ndarray:
    """The cycle's size on each point's simplices, over that at the point of median flow."""
    corners = np.array(simplices)
    flow = np.bincount(corners.ravel(), np.repeat(np.abs(cycle), corners.shape[1]), count)
    usual = np.quantile(flow, 0.5, weights=flow, method="inverted_cdf")
    return np.where(flow < MEMBER * usual, 0, flow / usual)


def _route(landmarks: Landmarks, cloud: Cloud) -> str:
    count, columns = int(landmarks.solid.sum()), landmarks.points.shape[1]
    route = f"the {'alpha' if columns <= ALPHA_COLUMNS else 'Rips'} complex of "
    if landmarks.thinned:
        route += f"{count:,} landmarks"
    else:
        route += (
            f"{count:,} of the {cloud.n:,} points" if count < cloud.n else f"all {count:,} points"
        )
    if columns < cloud.points.shape[1]:
        route += f", on {columns} principal {'axes' if columns > 1 else 'axis'}"
    return route
