"""The prior as a heatmap."""

import numpy as np
import plotly.graph_objects as go

from tarc.experiments.run import Run
from tarc.figures.panels.heat import pool
from tarc.figures.style import PALETTE, Spec, axis, figure, margins

LEVELS = 255


def prior_figure(run: Run, order: str = "tree") -> go.Figure:
    """The prior that the fit used, in merge-tree or input order, under a strip of the clusters."""
    n = run.fit.prior.n
    pooled = pool(run.fit.prior, run.fit.tree.order if order == "tree" else np.arange(n))
    cells = len(pooled.values)
    grid = {"x0": 0.5 + n / cells / 2, "dx": n / cells}
    heat = {
        "type": "heatmap",
        "z": brightness(pooled.values, sparse=run.fit.pruned is not None),
        **grid,
        "y0": grid["x0"],
        "dy": grid["dx"],
        "zmin": 0,
        "zmax": LEVELS,
        "colorscale": "Viridis",
        "colorbar": {
            "thickness": 8,
            "len": 0.7,
            "outlinewidth": 0,
            "xpad": 2,
            "tickvals": [0, LEVELS],
            "ticktext": ["low", "high"],
        },
        "hovertemplate": "places %{x:,.0f} and %{y:,.0f}<extra></extra>",
    }
    title = "points in merge-tree order" if order == "tree" else "points in input order"
    bare: Spec = {"showgrid": False, "showticklabels": False, "ticks": "", "constrain": "domain"}
    return figure(
        [heat, _cluster_strip(run.colours[pooled.middles], n) | grid],
        xaxis=axis(title, range=[0.5, n + 0.5], **bare),
        yaxis=axis(range=[n + 0.5, 0.5 - 0.05 * n], scaleanchor="x", **bare),
        margin=margins(0, 48, 4, 30),
    )


def brightness(values: np.ndarray, sparse: bool = False) -> np.ndarray:
    """Bytes from 0 to 255. The diagonal and a few extremes must not dim all the rest, and a prior
    with a neighbour graph in it spans so many sizes that it needs a root scale."""
    ceiling = np.quantile(values[~np.eye(len(values), dtype=bool)], 0.99)
    shares = (values / (ceiling if ceiling > 1e-9 else values.max())).clip(0, 1)
    return np.rint(LEVELS * (np.cbrt(shares) if sparse else shares)).astype(np.uint8)


def _cluster_strip(colours: np.ndarray, n: int) -> Spec:
    last = len(PALETTE) - 1
    return {
        "type": "heatmap",
        "z": (colours[None] % len(PALETTE)).astype(np.uint8),
        "y0": 0.5 - 0.03 * n,
        "dy": 0.035 * n,
        "zmin": 0,
        "zmax": last,
        "colorscale": [[index / last, colour] for index, colour in enumerate(PALETTE)],
        "showscale": False,
        "hoverinfo": "skip",
    }
