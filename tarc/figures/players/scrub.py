"""A scrub: the five panels at every stop of one slider, and a curve of where it matters."""

from collections.abc import Callable, Iterable

import numpy as np

from tarc.experiments.run import Run
from tarc.experiments.scores import matched_labels
from tarc.figures.panels.curves import curve, curves_scene
from tarc.figures.panels.panel import Frame
from tarc.figures.players.reel import Track, steadied
from tarc.figures.style import ACCENT, KMEANS_COLOUR
from tarc.settings import NAMES
from tarc.settings.changes import symbol_of
from tarc.wording import number_text, percent


def scrub(
    name: str, runs: Iterable[Run], draw: Callable[[Run, np.ndarray], Frame]
) -> tuple[list[Frame], Track]:
    """`runs` differ in the setting `name`, in rising order, and are let go one by one.
    `draw` gives a run's frame in the given colours."""
    values, frames, accuracies, changes = [], [], [], []
    previous = None
    for run in runs:
        matched = run.colours if previous is None else matched_labels(previous, run.fit.labels)
        changes.append(0.0 if previous is None else float(np.mean(matched != previous)))
        previous = run.colours if not np.isnan(run.accuracy) else matched
        values.append(getattr(run.settings, name))
        frames.append(draw(run, previous))
        accuracies.append(run.accuracy)
    curves = [curve("changed in this step", changes, KMEANS_COLOUR)]
    if not np.isnan(accuracies).all():
        curves.insert(0, curve("correct", accuracies, ACCENT, width=2.5))
    symbol = symbol_of(name)
    track = Track(
        f"{NAMES[name]}, scrubbed",
        values,
        [f"{symbol} = {number_text(value)}" for value in values],
        curve=curves_scene(curves, {}, {"high": 1, "percent": True}),
        note=_where_it_matters(symbol, values, changes),
        confirm="Use this value",
    )
    steady = (panel for panel in ("pinned", "clusters", "barcode", "b") if panel in frames[0])
    return steadied(frames, *steady), track


def _where_it_matters(symbol: str, values: list[float], changes: list[float]) -> str:
    def span(first: int, last: int) -> str:
        return f"{number_text(values[first - 1])} to {number_text(values[last])}"

    steps = np.flatnonzero(changes)
    if not len(steps):
        return f"No value of {symbol} on this track changes the clusters."
    most = int(np.argmax(changes))
    largest = f"{percent(changes[most])} of the points"
    if len(steps) == 1:
        return f"The clusters change only as {symbol} goes from {span(most, most)}: {largest}."
    return (
        f"The clusters change as {symbol} goes from {span(steps[0], steps[-1])}, "
        f"and most from {span(most, most)}: {largest}."
    )
