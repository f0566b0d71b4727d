"""The H0 barcode, with its largest gap marked."""

import numpy as np
import plotly.graph_objects as go

from tarc.core.geometry.barcode import Barcode
from tarc.figures.style import ACCENT, ACCENT_WASH, GREY, Spec, axis, figure, margins

MOST_BARS = 30


def barcode_figure(barcode: Barcode, reach: float = 0.0) -> go.Figure:
    """The axis runs to `reach` at least, so that changing bars can be compared."""
    bars = barcode.longest(MOST_BARS - 1)
    deaths, pruned = barcode.deaths[bars], barcode.pruned[bars]
    ranks = np.arange(len(bars)) + 2 + pruned  # the pruned bars stand apart, below
    end = 1.12 * (max(deaths.max(), reach) or 1)
    gap = barcode.largest_gap
    lasting = ~pruned & (deaths >= (gap.high if gap else np.inf))
    notes = [f"ends at ε = {barcode.deaths[b]:.3g}, with {barcode.sizes[b]:,} points" for b in bars]

    def lines(chosen: np.ndarray, **line: object) -> Spec:
        rows = np.flatnonzero(chosen).tolist()
        return {
            "type": "scatter",
            "mode": "lines",
            "x": [x for row in rows for x in (0, float(deaths[row]), None)],
            "y": [y for row in rows for y in (int(ranks[row]),) * 2 + (None,)],
            "hovertext": [notes[row] for row in rows for _ in range(3)],
            "hoverinfo": "text",
            "line": {"width": 4} | line,
        }

    endless = {
        "type": "scatter",
        "mode": "lines+markers",
        "x": [0, end],
        "y": [1, 1],
        "line": {"width": 4, "color": ACCENT},
        "marker": {
            "symbol": "triangle-right",
            "size": [0, 12],
            "color": ACCENT,
            "opacity": 1,
            "line": {"width": 0},
        },
        "hovertext": "never ends: the whole data set",
        "hoverinfo": "text",
    }
    traces = [
        endless,
        lines(lasting, color=ACCENT),
        lines(~lasting & ~pruned, color=GREY),
        lines(pruned, color=GREY, dash="dot", width=2),
    ]
    total = len(barcode.deaths) + 1
    title = f"{len(bars) + 1} longest of {total:,} bars"
    if pruned.any():
        title = "pruned and kept bars"
    elif len(bars) + 1 == total:
        title = f"{total} bars"
    marks: Spec = {}
    if gap:
        band = {"type": "rect", "y0": 0, "y1": int((~pruned).sum()) + 2, "layer": "below"}
        marks["shapes"] = [
            band | {"x0": gap.low, "x1": gap.high, "fillcolor": ACCENT_WASH, "line": {"width": 0}}
        ]
        label = {
            "text": "largest gap",
            "yref": "paper",
            "y": 1,
            "yanchor": "bottom",
            "showarrow": False,
        }
        marks["annotations"] = [label | {"x": (gap.low + gap.high) / 2}]
    return figure(
        [trace for trace in traces if trace["x"]],
        xaxis=axis("distance ε", range=[0, 1.04 * end], showgrid=False),
        yaxis=axis(title, range=[int(ranks[-1]) + 1, 0], showticklabels=False, showgrid=False),
        margin=margins(28, 8, 22, 46),
        **marks,
    )
