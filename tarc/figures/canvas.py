"""The canvas on which points are drawn with a lasso."""

import numpy as np
import plotly.graph_objects as go

from tarc.examples.drawing import HEIGHT, WIDTH
from tarc.figures.style import ACCENT, Spec, axis, cluster_colour, figure


def canvas_figure(points: np.ndarray, groups: np.ndarray) -> go.Figure:
    steady = {"type": "scatter", "mode": "markers", "hoverinfo": "none"}
    drawn = {
        "x": points[:, 0],
        "y": points[:, 1],
        "marker": {
            "size": float(np.clip(100 / np.sqrt(len(points) or 1), 3, 8)),
            "color": list(map(cluster_colour, groups)),
        },
        "unselected": {"marker": {"opacity": 1}},
    }
    # Plotly offers the lasso only where there is something to select.
    corners = {"x": [0, WIDTH], "y": [0, HEIGHT], "marker": {"color": "rgba(0,0,0,0)"}}
    bare: Spec = {"visible": False, "constrain": "domain"}
    sheet = {"type": "rect", "x0": 0, "x1": WIDTH, "y0": 0, "y1": HEIGHT, "layer": "below"}
    return figure(
        [steady | drawn, steady | corners],
        xaxis=axis(range=[0, WIDTH], **bare),
        yaxis=axis(range=[0, HEIGHT], scaleanchor="x", **bare),
        dragmode="lasso",
        newselection={"line": {"color": ACCENT, "width": 2}},
        shapes=[sheet | {"fillcolor": "rgba(138, 143, 156, 0.12)", "line": {"width": 0}}],
    )
