"""The paper's tables and similarity matrices, as we compute them."""

from html import escape

import plotly.graph_objects as go

from tarc.core.estimators.repaired import persistence_similarity
from tarc.dataset import DataSet
from tarc.experiments.paper import PAPER_SOURCE, ScoreTable
from tarc.figures.markup import html_table
from tarc.figures.style import Spec, axis, figure


def table_html(table: ScoreTable) -> str:
    rows = []
    for row in table.rows:
        texts = [escape(row.source), *(escape(str(cell)) for cell in row.cells)]
        if row.source == PAPER_SOURCE:
            texts = [f'<i class="published">{text}</i>' for text in texts]
        rows.append([f"<b>{escape(row.method)}</b>", *texts])
    return html_table(["Method", "Values", *table.columns], rows, table.title)


def similarity_figure(data: DataSet) -> go.Figure:
    """S before Sinkhorn, in input order."""
    heat = {
        "type": "heatmap",
        "z": persistence_similarity(data.points).astype("float32"),
        "zmin": 0,
        "zmax": 1,
        "colorscale": "Viridis",
        "showscale": False,
        "hovertemplate": "S = %{z:.2f}<extra></extra>",
    }
    bare: Spec = {"visible": False, "constrain": "domain"}
    return figure(
        [heat], xaxis=axis(**bare), yaxis=axis(autorange="reversed", scaleanchor="x", **bare)
    )
