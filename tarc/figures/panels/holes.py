"""Loops and voids as bars, to go under the groups in a barcode."""

import math

import numpy as np

from tarc.core.holes.search import Holes
from tarc.figures.panels.barcode import bar
from tarc.figures.panels.scenes import Bar
from tarc.figures.style import GRAPH_COLOUR, GREY, KMEANS_COLOUR

NOISE_BARS = 4
_KINDS = {1: ("loop", GRAPH_COLOUR), 2: ("void", KMEANS_COLOUR)}


def hole_sections(holes: Holes, rows: np.ndarray) -> dict[str, list[Bar]]:
    """Every real hole, with its points among `rows`, then the longest others in grey."""
    sections = {}
    for dimension, (noun, colour) in _KINDS.items():
        own = np.flatnonzero(holes.dimensions == dimension)
        real = np.isin(own, holes.real)
        bars = []
        for index in [*own[real].tolist(), *own[~real][:NOISE_BARS].tolist()]:
            start, end = holes.bars[index].tolist()
            note = f"{noun} from ε = {start:.3g} to {end:.3g}"
            drawn = bar(start, end if math.isfinite(end) else None, GREY, f"{note}: not real")
            if index in holes.real:
                members = np.flatnonzero(holes.membership(index)[rows])
                drawn |= {"colour": colour, "note": note, "members": members}
            bars.append(drawn)
        sections[f"{noun}s"] = bars
    return sections
