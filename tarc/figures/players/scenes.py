"""What the players in assets/players draw, as plain values that survive JSON."""

import base64

import numpy as np
import plotly.graph_objects as go
from plotly.colors import sample_colorscale

from tarc.experiments.run import Run
from tarc.figures.panels.curves import b_figure, change_figure, objective_figure
from tarc.figures.players.filtration import Filtration
from tarc.figures.players.replay import replay_of
from tarc.figures.projection import Projection
from tarc.figures.style import ACCENT, ACCENT_WASH, GREY, Spec, cluster_colour, cluster_symbol

INKS = {"accent": ACCENT, "wash": ACCENT_WASH, "grey": GREY}
HEAT_SHADES = 64


def filtration_scene(filtration: Filtration) -> Spec:
    """Lengths are in units of ε_max, which is `unit` in the data's own. Bar 0 gets a finite end."""
    unit, gap = filtration.last_end, filtration.barcode.largest_gap
    coordinates = filtration.coordinates - filtration.coordinates[0]
    return {
        "inks": INKS,
        "unit": unit,
        "points": (coordinates / unit).round(4).tolist(),
        "axes": filtration.axis_names,
        "numbers": (filtration.rows + 1).tolist(),
        # Rounding makes ties of lengths that differ only by rounding error.
        "ends": np.minimum(filtration.ends / unit, 2).round(12).tolist(),
        "starts": filtration.starts.tolist(),
        "stops": filtration.stops.tolist(),
        "similarities": filtration.similarities.tolist(),
        "towards": filtration.towards.tolist(),
        "hops": filtration.hops.tolist(),
        "ranking": filtration.ranking.tolist(),
        "colours": [cluster_colour(colour) for colour in filtration.colours.tolist()],
        "shades": sample_colorscale("Viridis", HEAT_SHADES),
        "gap": [gap.low / unit, gap.high / unit] if gap else None,
        "note": filtration.note,
    }


def playback_scene(run: Run, projection: Projection) -> Spec:
    """`frames` holds two bytes a point a frame: an index into `marks`."""
    replay, history, b_max = replay_of(run), run.fit.history, run.fit.b_max
    marks = [
        {"colour": cluster_colour(colour), "symbol": symbol}
        for colour in range(replay.colours.max() + 1)
        for symbol in (cluster_symbol(colour), "x")
    ]
    frames = (2 * replay.colours + replay.wrong).astype("<u2")
    centred = projection.coordinates - projection.coordinates[0]
    extent = np.ptp(centred, axis=0)
    unit = extent.max() if projection.to_scale else extent
    return {
        "inks": INKS,
        "points": (centred / np.where(unit > 0, unit, 1)).round(4).tolist(),
        "axes": projection.axis_names,
        "steps": replay.steps.tolist(),
        "frames": base64.b64encode(frames.tobytes()).decode(),
        "marks": marks,
        "sentences": replay.sentences,
        "note": f"{projection.note} {replay.note}".strip(),
        "charts": [
            _chart("Objective", objective_figure(history)),
            _chart("Chance of a random link", b_figure(history, b_max)) | {"bound": b_max},
            _chart("Change in one step", change_figure(history), _CHANGING),
        ],
    }


_CHANGING = {"change in C": "memberships C", "change in μ": "centres μ", "change in L": "graph L"}


def _chart(title: str, figure: go.Figure, names: dict[str, str] | None = None) -> Spec:
    """The curves of one of Explore's figures, in the same colours and dashes."""
    curves = [
        {
            "name": (names or {}).get(trace.name, trace.name),
            "colour": trace.line.color,
            "dash": trace.line.dash or "solid",
            "width": trace.line.width,
            "values": [value if np.isfinite(value) else None for value in trace.y.tolist()],
        }
        for trace in figure.data
    ]
    return {"title": title, "curves": curves, "log": figure.layout.yaxis.type == "log"}
