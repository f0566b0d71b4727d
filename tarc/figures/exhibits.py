"""The figures that a lesson can name: Explore's five panels, and those in EXHIBITS."""

from collections.abc import Callable

import numpy as np
import plotly.graph_objects as go

from tarc.core.numerics.sampling import sample_rows
from tarc.experiments.run import misplaced
from tarc.figures.panels.captions import describe_clusters
from tarc.figures.panels.catalogue import Panel, five_panels
from tarc.figures.panels.heatmap import LEVELS
from tarc.figures.panels.scatter import cluster_figure
from tarc.figures.projection import project
from tarc.figures.style import (
    ACCENT,
    GREY,
    KMEANS_COLOUR,
    TOP_LEGEND,
    Spec,
    axis,
    cluster_colour,
    figure,
)
from tarc.lessons.lesson import Lesson
from tarc.lessons.trial import Trial
from tarc.settings import NAMES
from tarc.wording import counted

MOST_LINKS = 1_000
MOST_LOOPS = 12


def exhibit(name: str, lesson: Lesson, trial: Trial) -> Panel:
    if name in EXHIBITS:
        return EXHIBITS[name](lesson, trial)
    return five_panels(trial.run, project(trial.run.data))[name]


def _clusters(lesson: Lesson, trial: Trial) -> Panel:
    run = trial.run
    drawn = cluster_figure(run.data, project(run.data), run.colours)
    return Panel(run.title, _without_axes(drawn), describe_clusters(run))


def _kmeans(lesson: Lesson, trial: Trial) -> Panel:
    """For two clusters in the plane: the centres, and the line halfway between them."""
    data, colours = trial.run.data, trial.run.colours_for(trial.kmeans_labels)
    centres = np.array([data.points[trial.kmeans_labels == c].mean(axis=0) for c in (0, 1)])
    middle, (dx, dy) = centres.mean(axis=0), centres[1] - centres[0]
    along = np.array([-dy, dx]) / np.hypot(dx, dy)
    reach = (data.points - middle) @ along
    border = middle + np.outer([reach.min(), reach.max()], along)
    star = {"symbol": "star", "size": 20, "color": ACCENT, "line": {"color": "white", "width": 1}}
    drawn = cluster_figure(data, project(data), colours)
    drawn.add_traces(
        [
            _trace(border, mode="lines", line={"color": GREY, "dash": "dash"}),
            _trace(centres, mode="markers", marker=star),
        ]
    )
    wrong = int(misplaced(data.truth, colours).sum())
    result = f"misplaced {wrong} of {len(colours)} points, marked ×" if wrong else "misplaced none"
    sentence = f"K-means gave each point to the nearer centre (★) and {result}."
    return Panel("K-means", _without_axes(drawn), sentence)


def _accuracy(lesson: Lesson, trial: Trial) -> Panel:
    """Accuracy at every step of the lesson's slider, on a log axis."""
    name, steps = lesson.control.name, lesson.control.numbers
    value = getattr(trial.settings, name)
    curve = np.array([(step, lesson.trial(step).accuracy) for step in sorted({*steps, value})])
    level = np.array([(step, trial.kmeans_accuracy) for step in (steps[0], steps[-1])])
    dotted = {"color": KMEANS_COLOUR, "dash": "dot"}
    here = {"size": 15, "color": ACCENT}
    traces = [
        _trace(curve, mode="lines", name=trial.run.title, line={"color": ACCENT, "width": 3}),
        _trace(level, mode="lines", name="K-means", line=dotted),
        _trace(np.array([(value, trial.accuracy)]), mode="markers", name="now", marker=here),
    ]
    drawn = figure(
        traces,
        xaxis=axis(NAMES[name], type="log", dtick=1, showgrid=False),
        yaxis=axis(range=[0.48, 1.04], tickformat=".0%"),
        showlegend=True,
        legend=TOP_LEGEND,
    )
    sentence = (
        f"At {value:g}, {trial.run.title} places {trial.accuracy:.0%} of the points correctly; "
        f"K-means places {trial.kmeans_accuracy:.0%}."
    )
    return Panel("Points placed correctly", drawn, sentence)


def _graph(lesson: Lesson, trial: Trial) -> Panel:
    data, draw = trial.run.data, trial.draw
    assert data.truth is not None
    pairs = np.argwhere(np.triu(draw.shares))
    shown = pairs[sample_rows(len(pairs), MOST_LINKS)]
    first, second = data.truth[shown].T
    opacity = float(np.clip(5 / np.sqrt(len(shown) or 1), 0.25, 0.6))
    links = [
        _segments(
            data.points[shown[(first == shape) & (second == shape)]],
            line={"color": cluster_colour(shape), "width": 1},
            opacity=opacity,
        )
        for shape in range(len(data.class_names))
    ]
    links.append(_segments(data.points[shown[first != second]], line={"color": ACCENT, "width": 2}))
    points = cluster_figure(data, project(data), data.truth)
    drawn = go.Figure([*links, *points.data], points.layout, _validate=False)
    across = f"{draw.crossing:,} (purple)" if draw.crossing else "none"
    sentence = (
        f"{counted(draw.links, 'link')} in {counted(trial.graphs, 'graph')}, "
        f"with {across} from one shape to the other."
    )
    if len(shown) < len(pairs):
        sentence += f" {len(shown):,} are drawn."
    return Panel("Links drawn at random", _without_axes(drawn), sentence)


def _shares(lesson: Lesson, trial: Trial) -> Panel:
    sentence = f"Its likeness to the chances is {trial.draw.likeness:.2f}, where 1 is perfect."
    title = f"The average of {counted(trial.graphs, 'graph')}"
    return Panel(title, _link_heatmap(trial, trial.draw.shares), sentence)


def _chances(lesson: Lesson, trial: Trial) -> Panel:
    chances = trial.draw.chances
    sentence = f"Bright means likely, but even the best chance is only {chances.max():.1%}."
    return Panel("The chance of each link", _link_heatmap(trial, chances), sentence)


def _loops(lesson: Lesson, trial: Trial) -> Panel:
    loops = trial.loops
    bars, lasting = loops.bars[:MOST_LOOPS], loops.open_when_joined[:MOST_LOOPS]
    ends = np.stack([bars, np.broadcast_to(np.arange(len(bars))[:, None], bars.shape)], axis=-1)
    joined = {"type": "line", "yref": "paper", "y0": 0, "y1": 1}
    joined |= {"x0": loops.joined_at, "x1": loops.joined_at}
    drawn = figure(
        [
            _segments(ends[lasting], line={"color": ACCENT, "width": 8}),
            _segments(ends[~lasting], line={"color": GREY, "width": 8}),
        ],
        xaxis=axis("distance ε", rangemode="tozero", showgrid=False),
        yaxis=axis(range=[MOST_LOOPS, -1], visible=False),
        shapes=[joined | {"line": {"color": GREY, "dash": "dash", "width": 1}}],
    )
    sentence = (
        f"GUDHI finds {counted(int(loops.open_when_joined.sum()), 'loop')} (purple) already closed "
        f"and not yet filled in when the last groups join, at ε\u00a0=\u00a0{loops.joined_at:.3g}."
    )
    return Panel("H₁ barcode: loops", drawn, sentence)


def _link_heatmap(trial: Trial, values: np.ndarray) -> go.Figure:
    """In merge-tree order, and on the scale of the chances, so that two of them compare."""
    order = trial.run.fit.tree.order
    shares = (values[np.ix_(order, order)] / trial.draw.chances.max()).clip(0, 1)
    heat = {"type": "heatmap", "z": np.rint(LEVELS * shares).astype(np.uint8), "hoverinfo": "skip"}
    return figure(
        [heat | {"zmin": 0, "zmax": LEVELS, "colorscale": "Viridis", "showscale": False}],
        xaxis=axis(visible=False, constrain="domain"),
        yaxis=axis(visible=False, constrain="domain", scaleanchor="x", autorange="reversed"),
    )


def _trace(points: np.ndarray, **options: object) -> Spec:
    return {"type": "scatter", "x": points[:, 0], "y": points[:, 1], "hoverinfo": "skip"} | options


def _segments(ends: np.ndarray, **options: object) -> Spec:
    """`ends` has shape (segments, 2 ends, 2 axes)."""
    broken = np.pad(ends, ((0, 0), (0, 1), (0, 0)), constant_values=np.nan)
    return _trace(broken.reshape(-1, 2), mode="lines", **options)


def _without_axes(drawn: go.Figure) -> go.Figure:
    """An example's coordinates mean nothing, so they would only distract."""
    return drawn.update_xaxes(visible=False).update_yaxes(visible=False)


EXHIBITS: dict[str, Callable[[Lesson, Trial], Panel]] = {
    "clusters": _clusters,
    "kmeans": _kmeans,
    "accuracy": _accuracy,
    "graph": _graph,
    "shares": _shares,
    "chances": _chances,
    "loops": _loops,
}
