"""A fit's history as curves."""

import numpy as np
import plotly.graph_objects as go

from tarc.core.solvers.history import History
from tarc.figures.style import (
    ACCENT,
    CORNER_LEGEND,
    GRAPH_COLOUR,
    GREY,
    KMEANS_COLOUR,
    TOP_LEGEND,
    Spec,
    axis,
    figure,
    margins,
)


def b_figure(history: History, b_max: float) -> go.Figure:
    top = b_max or 1.0
    trace = _curve(history.b, "b", ACCENT) | {"mode": "lines+markers"}
    trace["marker"] = {"size": 5, "maxdisplayed": 0 if len(history.b) <= 40 else 1}
    label = {"xref": "paper", "x": 1, "yanchor": "bottom", "showarrow": False}
    bound = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": b_max, "y1": b_max}
    return figure(
        [trace],
        xaxis=_iterations(history),
        yaxis=axis(range=[-0.08 * top, 1.1 * top], tickvals=[0]),
        annotations=[label | {"text": f"b<sub>max</sub> = {b_max:.2g}", "y": b_max}],
        margin=margins(24, 10, 18, 46),
        shapes=[bound | {"line": {"color": GREY, "dash": "dash", "width": 1}}],
    )


def objective_figure(history: History) -> go.Figure:
    traces = [
        _curve(history.objective, "objective", ACCENT, width=3),
        _curve(history.graph_term, "graph cut", GRAPH_COLOUR, dash="dash"),
        _curve(history.kmeans_term, "K-means", KMEANS_COLOUR, dash="dot"),
    ]
    if not np.array_equal(history.realised_objective, history.objective):
        traces.insert(0, _curve(history.realised_objective, "as sampled", GREY, width=1))
    return figure(
        traces,
        xaxis=_iterations(history),
        yaxis=axis(rangemode="tozero"),
        showlegend=True,
        legend=CORNER_LEGEND,
        margin=margins(48, 10, 30, 46),
        hovermode="x unified",
    )


def change_figure(history: History) -> go.Figure:
    """How far C, μ and L move in each iteration; a log axis has no place for the zeros."""
    changes = (
        (history.change_C, "C", ACCENT, "solid"),
        (history.change_mu, "μ", KMEANS_COLOUR, "dot"),
        (history.change_L, "L", GRAPH_COLOUR, "dash"),
    )
    traces = [
        _curve(np.where(values > 1e-14, values, np.nan), f"change in {name}", colour, dash=dash)
        | {"mode": "lines+markers", "marker": {"size": 3}}
        for values, name, colour, dash in changes
    ]
    return figure(
        traces,
        xaxis=_iterations(history),
        yaxis=axis(type="log", exponentformat="power", nticks=5),
        showlegend=True,
        legend=TOP_LEGEND,
    )


def _curve(values: np.ndarray, name: str, colour: str, **line: object) -> Spec:
    return {
        "type": "scatter",
        "mode": "lines",
        "y": values,
        "name": name,
        "line": {"color": colour, "width": 2} | line,
        "hovertemplate": "%{y:.4g}",
    }


def _iterations(history: History) -> Spec:
    last = len(history.objective) - 1
    whole_steps = {"dtick": 1} if last < 8 else {}
    return axis("iteration", range=[-0.015 * last, 1.015 * last], showgrid=False, **whole_steps)
