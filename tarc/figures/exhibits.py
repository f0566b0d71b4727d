"""The figures that a lesson can name: Explore's five panels, and those in EXHIBITS."""

from collections.abc import Callable

import numpy as np

from tarc.core.numerics.sampling import sample_rows
from tarc.dataset import DataSet
from tarc.experiments.run import misplaced
from tarc.figures.panels.barcode import bar, bars_scene
from tarc.figures.panels.captions import describe_clusters
from tarc.figures.panels.catalogue import five_panels
from tarc.figures.panels.curves import curve, curves_scene
from tarc.figures.panels.heatmap import heat_scene
from tarc.figures.panels.panel import Frame, Panel
from tarc.figures.panels.scatter import links, points_scene
from tarc.figures.projection import project
from tarc.figures.style import ACCENT, GREY, KMEANS_COLOUR, Spec, cluster_colour
from tarc.lessons.lesson import Lesson, Value
from tarc.lessons.trial import Trial
from tarc.settings import NAMES
from tarc.wording import counted

MOST_LINKS = 1_000
MOST_LOOPS = 12


def lesson_frame(lesson: Lesson, value: Value) -> Frame:
    frame = {}
    for name in lesson.exhibits:
        try:
            frame[name] = exhibit(name, lesson, lesson.trial(value))
        except ValueError as refusal:
            frame[name] = Panel.unavailable("Not available", str(refusal))
    return frame


def exhibit(name: str, lesson: Lesson, trial: Trial) -> Panel:
    if name in EXHIBITS:
        return EXHIBITS[name](lesson, trial)
    return five_panels(trial.run, project(trial.run.data))[name]


def _clusters(lesson: Lesson, trial: Trial) -> Panel:
    run = trial.run
    drawn = _points(run.data, run.colours) | {"lights": True}
    return Panel(run.title, drawn, describe_clusters(run))


def _kmeans(lesson: Lesson, trial: Trial) -> Panel:
    """For two clusters in the plane: the centres, and the line halfway between them."""
    data, colours = trial.run.data, trial.run.colours_for(trial.kmeans_labels)
    centres = np.array([data.points[trial.kmeans_labels == c].mean(axis=0) for c in (0, 1)])
    middle, (dx, dy) = centres.mean(axis=0), centres[1] - centres[0]
    along = np.array([-dy, dx]) / np.hypot(dx, dy)
    reach = (data.points - middle) @ along
    border = middle + np.outer([reach.min(), reach.max()], along)
    marks = {"links": [links(border[None], GREY, 2, dash="dash")], "stars": centres}
    wrong = int(misplaced(data.truth, colours).sum())
    result = f"misplaced {wrong} of {len(colours)} points, marked ×" if wrong else "misplaced none"
    sentence = f"K-means gave each point to the nearer centre (★) and {result}."
    return Panel("K-means", _points(data, colours) | marks, sentence)


def _accuracy(lesson: Lesson, trial: Trial) -> Panel:
    """Accuracy at every step of the lesson's slider, on a log axis."""
    name, steps = lesson.control.name, lesson.control.numbers
    value = getattr(trial.settings, name)
    stops = sorted({*steps, value})
    accuracies = [lesson.trial(stop).accuracy for stop in stops]
    curves = [
        curve(trial.run.title, accuracies, ACCENT, stops, width=3),
        curve("K-means", [trial.kmeans_accuracy] * len(stops), KMEANS_COLOUR, stops, dash="dot"),
    ]
    up = {"low": 0.5, "high": 1, "percent": True}
    drawn = curves_scene(curves, {"title": NAMES[name], "log": True}, up) | {"cursor": value}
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
    ends = data.points[shown]
    layers = [
        links(ends[(first == shape) & (second == shape)], cluster_colour(shape), alpha=opacity)
        for shape in range(len(data.class_names))
    ]
    layers.append(links(ends[first != second], ACCENT, 2))
    drawn = _points(data, data.truth) | {"links": layers}
    across = f"{draw.crossing:,} (purple)" if draw.crossing else "none"
    sentence = (
        f"{counted(draw.links, 'link')} in {counted(trial.graphs, 'graph')}, "
        f"with {across} from one shape to the other."
    )
    if len(shown) < len(pairs):
        sentence += f" {len(shown):,} are drawn."
    return Panel("Links drawn at random", drawn, sentence)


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
    bars = [
        bar(start, end, ACCENT if lasts else GREY, f"open from ε = {start:.3g} to {end:.3g}")
        for (start, end), lasts in zip(loops.bars.tolist(), loops.open_when_joined, strict=True)
    ]
    drawn = bars_scene({"": bars[:MOST_LOOPS]}, loops.joined_at)
    drawn["rule"] = {"at": loops.joined_at, "text": "all joined"}
    sentence = (
        f"GUDHI finds {counted(int(loops.open_when_joined.sum()), 'loop')} (purple) already closed "
        f"and not yet filled in when the last groups join, at ε\u00a0=\u00a0{loops.joined_at:.3g}."
    )
    return Panel("H₁ barcode: loops", drawn, sentence)


def _link_heatmap(trial: Trial, values: np.ndarray) -> Spec:
    """In merge-tree order, and on the scale of the chances, so that two of them compare."""
    order = trial.run.fit.tree.order
    return heat_scene(values[np.ix_(order, order)] / trial.draw.chances.max())


def _points(data: DataSet, colours: np.ndarray) -> Spec:
    """An example's coordinates mean nothing, so axes would only distract."""
    return points_scene(data, project(data), colours) | {"axes": None}


EXHIBITS: dict[str, Callable[[Lesson, Trial], Panel]] = {
    "clusters": _clusters,
    "kmeans": _kmeans,
    "accuracy": _accuracy,
    "graph": _graph,
    "shares": _shares,
    "chances": _chances,
    "loops": _loops,
}
