"""A sweep as curves or as a map. Each cell carries its indices, so that a click can name it."""

import numpy as np
import plotly.graph_objects as go

from tarc.experiments.methods import METHODS
from tarc.experiments.scores import SCORE_TITLES
from tarc.experiments.sweep_summary import Summary
from tarc.figures.style import (
    ACCENT,
    ACCENT_WASH,
    GRAPH_COLOUR,
    GREY,
    TOP_LEGEND,
    Spec,
    axis,
    figure,
)
from tarc.settings import AXES, NAMES
from tarc.settings.changes import symbol_of

MOST_LABELLED_STEPS = 12
BEHIND_TO_AHEAD = [[0, "#B34700"], [0.5, "#F1EFF4"], [1, "#005A8F"]]


def sweep_figure(summary: Summary) -> go.Figure:
    return _map(summary) if len(summary.grid.axes) == 2 else _curves(summary)


def gap_figure(summary: Summary) -> go.Figure:
    """The barcode's gap beside the score, along the axis that changes the barcode."""
    along = summary.gap_axis
    name, values = list(summary.grid.axes.items())[along]
    gap, _, _ = _across(summary.gap, along)
    mean, lowest, highest = _across(summary.own, along)
    traces = [
        *_band(values, lowest, highest),
        _line(values, mean, SCORE_TITLES[summary.score], ACCENT),
        _line(values, gap, "barcode's gap", GRAPH_COLOUR, dash="dash"),
    ]
    return figure(
        traces,
        xaxis=_value_axis(name, values),
        yaxis=axis(rangemode="tozero"),
        showlegend=True,
        legend=TOP_LEGEND,
        hovermode="x unified",
    )


def _map(summary: Summary) -> go.Figure:
    (x, xs), (y, ys) = summary.grid.axes.items()
    shown = summary.shown
    heat: Spec = {
        "type": "heatmap",
        "z": shown.T,
        "xgap": 2,
        "ygap": 2,
        "colorscale": "Viridis",
        "colorbar": {"thickness": 10, "outlinewidth": 0, "xpad": 4},
        "hoverinfo": "skip",
    }
    if summary.baseline is not None:
        reach = _reach(shown)
        heat |= {"colorscale": BEHIND_TO_AHEAD, "zmin": -reach, "zmax": reach}
    cells = [(i, j) for i in range(len(xs)) for j in range(len(ys))]
    # A heatmap reports no clicks, so invisible markers lie on top of it.
    targets = {
        "type": "scatter",
        "mode": "markers",
        "x": [i for i, _ in cells],
        "y": [j for _, j in cells],
        "customdata": cells,
        "marker": {"symbol": "square", "size": 300 / max(shown.shape), "color": "rgba(0,0,0,0)"},
        "hovertext": [
            f"{symbol_of(x)} = {xs[i]:g}, {symbol_of(y)} = {ys[j]:g}: {shown[i, j]:.3f}"
            "<br>Click to open"
            for i, j in cells
        ],
        "hoverinfo": "text",
        "hoverlabel": {"bgcolor": ACCENT, "font": {"color": "white"}},
    }
    if max(shown.shape) <= MOST_LABELLED_STEPS:
        targets |= _cell_labels(shown.ravel(), lead=summary.baseline is not None)
    return figure(
        [heat, targets], xaxis=_cell_axis(x, xs), yaxis=_cell_axis(y, ys), hoverdistance=60
    )


def _reach(leads: np.ndarray) -> float:
    return max(0.05, float(np.abs(np.nan_to_num(leads)).max()))


def _cell_labels(values: np.ndarray, lead: bool) -> Spec:
    """White on the dark cells and black on the light ones."""
    known = values[~np.isnan(values)]
    middle = (known.min() + known.max()) / 2 if len(known) else 0
    dark = np.abs(values) > 0.65 * _reach(values) if lead else values < middle
    return {
        "mode": "markers+text",
        "text": ["" if np.isnan(value) else f"{value:{'+' * lead}.2f}" for value in values],
        "textfont": {"color": np.where(dark, "white", "black").tolist()},
    }


def _curves(summary: Summary) -> go.Figure:
    ((name, values),) = summary.grid.axes.items()
    clickable = {"customdata": [[i] for i in range(len(values))], "marker": {"size": 11}}
    own = _line(values, summary.own[:, 0], summary.grid.title, ACCENT) | clickable
    traces = [*_band(values, summary.lowest[:, 0], summary.highest[:, 0]), own]
    if summary.baseline is not None:
        title = METHODS[summary.grid.sweep.against].title
        traces.append(_line(values, summary.baseline[:, 0], title, GREY, dash="dot"))
        traces.append(
            _line(values, summary.shown[:, 0], "lead", GRAPH_COLOUR, dash="dash") | clickable
        )
    return figure(
        traces,
        xaxis=_value_axis(name, values),
        yaxis=axis(SCORE_TITLES[summary.score], fixedrange=True, maxallowed=1.05),
        showlegend=True,
        legend=TOP_LEGEND,
    )


def _across(cells: np.ndarray, along: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Mean, least and most over the other axis, leaving out unfinished cells."""
    known = np.ma.masked_invalid(cells)
    mean, least, most = (
        f(known, axis=1 - along).filled(np.nan) for f in (np.ma.mean, np.ma.min, np.ma.max)
    )
    return mean, least, most


def _line(x: list[float], y: np.ndarray, name: str, colour: str, **line: object) -> Spec:
    return {
        "type": "scatter",
        "mode": "lines+markers",
        "x": x,
        "y": y,
        "name": name,
        "line": {"color": colour} | line,
        "hovertemplate": "%{y:.3f}",
    }


def _band(x: list[float], low: np.ndarray, high: np.ndarray) -> list[Spec]:
    edge: Spec = {"type": "scatter", "mode": "lines", "x": x, "line": {"width": 0}}
    edge |= {"showlegend": False, "hoverinfo": "skip"}
    return [edge | {"y": low}, edge | {"y": high, "fill": "tonexty", "fillcolor": ACCENT_WASH}]


def _value_axis(name: str, values: list[float]) -> Spec:
    scale = "log" if AXES[name].logarithmic else "linear"
    return axis(
        NAMES[name],
        type=scale,
        exponentformat="power",
        minorloglabels="none" if values[-1] >= 30 * values[0] else "complete",
        showgrid=False,
        fixedrange=True,
    )


def _cell_axis(name: str, values: list[float]) -> Spec:
    ticks = range(0, len(values), 1 + len(values) // (MOST_LABELLED_STEPS + 1))
    return axis(
        NAMES[name],
        tickvals=list(ticks),
        ticktext=[f"{values[tick]:g}" for tick in ticks],
        range=[-0.5, len(values) - 0.5],
        showgrid=False,
        fixedrange=True,
    )
