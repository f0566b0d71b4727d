"""Tables and small multiples as HTML, for the pages and the report alike. All text is escaped."""

from collections.abc import Sequence
from html import escape

import numpy as np
import pandas as pd

from tarc.experiments.methods import Outcome
from tarc.experiments.run import Run
from tarc.experiments.scores import SCORE_TITLES
from tarc.figures.projection import Projection
from tarc.figures.thumbnail import thumbnail


def html_table(
    header: Sequence[str], rows: Sequence[Sequence[str]], label: str, numbers: Sequence[bool] = ()
) -> str:
    """`header` is text, and the cells of `rows` are HTML; the first cell heads its row."""
    classes = [' class="number"' if flag else "" for flag in numbers or [False] * len(header)]
    head = "".join(
        f'<th scope="col"{c}>{escape(h)}</th>' for h, c in zip(header, classes, strict=True)
    )
    body = "".join(
        f'<tr><th scope="row">{first}</th>'
        + "".join(f"<td{c}>{cell}</td>" for cell, c in zip(others, classes[1:], strict=True))
        + "</tr>"
        for first, *others in rows
    )
    return (
        f'<div class="table-frame" tabindex="0" role="region" aria-label="{escape(label)}">'
        f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
    )


def duration(seconds: float) -> str:
    return f"{max(seconds * 1000, 1):.0f} ms" if seconds < 1 else f"{seconds:.1f} s"


def score_table_html(table: pd.DataFrame) -> str:
    """The best of each score is bold."""
    columns = []
    for name, values in table.items():
        if name in SCORE_TITLES.values():
            texts = ["–" if np.isnan(value) else f"{value:.3f}" for value in values]
            best = f"{values.max():.3f}"
            columns.append([f"<b>{text}</b>" if text == best else text for text in texts])
        else:
            columns.append([duration(v) if name == "Seconds" else escape(str(v)) for v in values])
    header = ["Time" if name == "Seconds" else name for name in table.columns]
    numbers = [dtype.kind in "if" for dtype in table.dtypes]
    return html_table(header, list(zip(*columns, strict=True)), "Scores and timings", numbers)


def _accuracy(share: float) -> str:
    """Only a picture with no misplaced point may say 100%."""
    return f"{min(share, 0.999):.1%}" if 0.99 < share < 1 else f"{share:.0%}"


def small_multiples(run: Run, projection: Projection, outcomes: Sequence[Outcome]) -> str:
    """One picture for each method; the first outcome is the run's own."""
    cards = []
    for index, outcome in enumerate(outcomes):
        if outcome.labels is None or outcome.scores is None:
            figure, body = "", f"<p>Skipped: {escape(outcome.skipped.rstrip('.'))}.</p>"
        else:
            figure = "" if np.isnan(outcome.scores.accuracy) else _accuracy(outcome.scores.accuracy)
            alt = f"The points as {outcome.title} clusters them"
            body = thumbnail(projection, run.colours_for(outcome.labels), run.data.truth, alt)
        caption = f"<figcaption><b>{escape(outcome.title)}</b><span>{figure}</span></figcaption>"
        cards.append(f'<figure class="{"" if index else "own"}">{caption}{body}</figure>')
    return f'<div class="multiples">{"".join(cards)}</div>'
