"""What the player in assets/players/panels draws."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from tarc.figures.panels.scenes import BarsScene, CurvesScene, PointsScene, Scene


@dataclass(frozen=True, eq=False)
class Panel:
    """All its text is plain text, so users' words need no escaping."""

    title: str
    scene: Scene
    sentence: str = ""
    about: str = ""
    """How to read it, behind an icon."""

    @classmethod
    def unavailable(cls, title: str, reason: str) -> "Panel":
        return cls(title, {"kind": "blank"}, reason)

    @property
    def points(self) -> PointsScene:
        assert self.scene["kind"] == "points"
        return self.scene

    @property
    def bars(self) -> BarsScene:
        assert self.scene["kind"] == "bars"
        return self.scene

    @property
    def curves(self) -> CurvesScene:
        assert self.scene["kind"] == "curves"
        return self.scene


Frame = dict[str, Panel]
"""The panels on show at one time, by name and in order."""


def on_same_axes(panels: Sequence[Panel]) -> list[Panel]:
    """Panels of points, of bars or of curves, each on the axes that hold them all."""
    kind = panels[0].scene["kind"]
    if kind == "points":
        corners = np.vstack([panel.points["bounds"] for panel in panels])
        bounds = np.array([corners.min(axis=0), corners.max(axis=0)])
        return [replace(panel, scene=panel.points | {"bounds": bounds}) for panel in panels]
    if kind == "bars":
        reach = max(panel.bars["reach"] for panel in panels)
        return [replace(panel, scene=panel.bars | {"reach": reach}) for panel in panels]
    y = max((panel.curves["y"] for panel in panels), key=lambda axis: axis["high"])
    return [replace(panel, scene=panel.curves | {"y": y}) for panel in panels]
