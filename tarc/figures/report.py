"""One run as a single HTML file that opens offline."""

from collections.abc import Sequence
from html import escape
from string import Template

from plotly.offline import get_plotlyjs

from tarc.experiments.methods import Outcome
from tarc.experiments.published import CITATION
from tarc.experiments.results import score_table
from tarc.experiments.run import Run
from tarc.experiments.snippet import snippet
from tarc.figures.markup import score_table_html, small_multiples
from tarc.figures.panels.captions import describe_scores, describe_size
from tarc.figures.panels.catalogue import Panel, five_panels
from tarc.figures.projection import project
from tarc.figures.style import CHART_CONFIG
from tarc.paths import read_asset


def report_html(run: Run, outcomes: Sequence[Outcome], notices: Sequence[str] = ()) -> str:
    projection = project(run.data)
    summary = (
        f"{describe_size(run.data)} {run.title} with k = {run.settings.k}, {outcomes[0].setting}."
    )
    if run.settings.sigma:
        summary += f" Noise σ = {run.settings.sigma:g}."
    return Template(read_asset("report.html")).substitute(
        name=escape(run.data.name),
        summary=escape(summary),
        notices="".join(f"<li>{escape(notice)}</li>" for notice in notices),
        panels="".join(_panel(name, panel) for name, panel in five_panels(run, projection).items()),
        multiples=small_multiples(run, projection, outcomes),
        scores=score_table_html(score_table(outcomes)),
        scores_note=escape(describe_scores(run)),
        code=escape(snippet(run.settings)),
        citation=escape(CITATION),
        results_css=read_asset("results.css"),
        plotly=get_plotlyjs(),
    )


def _panel(name: str, panel: Panel) -> str:
    chart = panel.figure.to_html(
        full_html=False,
        include_plotlyjs=False,
        config=CHART_CONFIG | {"responsive": True},
        default_height=300,
        div_id=name,
    )
    sentence = escape(panel.sentence)
    return (
        f'<section class="{name}"><h3>{panel.title}</h3>'
        f'<div role="img" aria-label="{sentence}">{chart}</div><p>{sentence}</p></section>'
    )
