"""The five panels of a run, for the page and the report alike."""

from dataclasses import dataclass

import plotly.graph_objects as go

from tarc.experiments.run import Run
from tarc.figures.panels import captions
from tarc.figures.panels.barcode import barcode_figure
from tarc.figures.panels.curves import b_figure, objective_figure
from tarc.figures.panels.heatmap import prior_figure
from tarc.figures.panels.scatter import cluster_figure
from tarc.figures.projection import Projection


@dataclass(frozen=True, eq=False)
class Panel:
    title: str
    figure: go.Figure
    sentence: str


def five_panels(run: Run, projection: Projection, order: str = "tree") -> dict[str, Panel]:
    history = run.fit.history
    return {
        "clusters": Panel(
            "Clusters",
            cluster_figure(run.data, projection, run.colours, run.fit.labels),
            f"{captions.describe_clusters(run)} {projection.note}".strip(),
        ),
        "prior": Panel("Similarity S", prior_figure(run, order), captions.describe_prior(run)),
        "barcode": Panel(
            "Barcode of groups (H₀)",
            barcode_figure(run.barcode),
            captions.describe_barcode(run.barcode),
        ),
        "b": Panel(
            "Chance of a random link b", b_figure(history, run.fit.b_max), captions.describe_b(run)
        ),
        "objective": Panel(
            "Objective", objective_figure(history), captions.describe_objective(run)
        ),
    }
