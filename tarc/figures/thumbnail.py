"""A small scatter in plain HTML, as in a table's cell. The page's script paints it."""

import json
from html import escape

import numpy as np

from tarc.figures.panels.scatter import small_points_scene
from tarc.figures.projection import Projection
from tarc.figures.style import INKS

GRID = 999
"""Places are rounded to this many steps, since a page may hold dozens of pictures."""


def thumbnail(
    projection: Projection, colours: np.ndarray, truth: np.ndarray | None, alt: str
) -> str:
    """Misplaced points are crosses. One with an `alt` text can be downloaded under that title."""
    scene = small_points_scene(projection, colours, truth)
    low, high = scene["bounds"]
    extent = (high - low).max() if scene["to_scale"] else high - low
    for name in "points", "bounds":
        scene[name] = np.rint((scene[name] - low) / np.where(extent, extent, 1) * GRID).astype(int)
    scene["wrong"] = scene["wrong"].astype(np.uint8)
    given = {"scene": scene, "inks": INKS | {"shades": ()}, "title": alt}
    text = json.dumps(given, separators=(",", ":"), default=np.ndarray.tolist)
    return f'<span class="thumbnail" data-scene="{escape(text)}"></span>'
