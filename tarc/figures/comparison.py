"""The grid of data sets by methods, as HTML."""

from collections.abc import Sequence
from html import escape

import numpy as np

from tarc.experiments.comparison import ComparedData, Entry
from tarc.experiments.scores import matched_labels
from tarc.figures.markup import duration, html_table
from tarc.figures.projection import Projection, project
from tarc.figures.thumbnail import thumbnail


def grid_row(row: ComparedData, score: str) -> list[str]:
    """The row's heading and cells. The best mean is bold."""
    n, d = row.data.points.shape
    projection = project(row.data)
    best = max((m for entry in row.entries if not np.isnan(m := entry.mean(score))), default=np.nan)
    heading = f"<b>{escape(row.data.name)}</b><small>{n:,} × {d}, k = {row.settings.k}</small>"
    return [heading, *(_cell(row, entry, projection, score, best) for entry in row.entries)]


def grid_html(titles: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    table = html_table(["Data set", *titles], rows, "Data sets by methods")
    return f'<div class="comparison">{table}</div>'


def _cell(row: ComparedData, entry: Entry, projection: Projection, score: str, best: float) -> str:
    first = entry.outcomes[0]
    if first.labels is None:
        return f"<small>Skipped: {escape(first.skipped)}</small>"
    truth = row.data.truth
    fitted = (other.outcomes[0].labels for other in row.entries)
    reference = next(labels for labels in fitted if labels is not None) if truth is None else truth
    alt = f"{row.data.name} as {first.title} clusters it"
    picture = thumbnail(projection, matched_labels(reference, first.labels), truth, alt)
    values = entry.values(score)
    mean = f"{values.mean():.2f}" if len(values) else "–"
    mean = f'<b class="best">{mean}</b>' if mean == f"{best:.2f}" else mean
    spread = f" ±{values.std(ddof=1):.2f}" if len(values) > 1 else ""
    return f"{picture}{mean}{spread}<small>{duration(entry.seconds)}</small>"
