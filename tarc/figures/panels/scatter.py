"""The points, coloured by cluster."""

import base64
import io

import numpy as np
import plotly.graph_objects as go
from PIL import Image, ImageColor

from tarc.core.numerics.sampling import sample_rows
from tarc.dataset import DataSet
from tarc.experiments.run import misplaced
from tarc.figures.projection import Projection
from tarc.figures.style import (
    CORNER_LEGEND,
    Spec,
    axis,
    chart_text,
    cluster_colour,
    cluster_symbol,
    figure,
    margins,
)

MOST_LEGEND_ENTRIES = 5
IMAGES_A_CLUSTER = 4
MOST_IMAGE_ROWS = 10
LEGEND = {
    "title": {"text": "cluster", "side": "left"},
    "tracegroupgap": 0,
    "itemsizing": "constant",
}


def cluster_figure(
    data: DataSet, projection: Projection, colours: np.ndarray, labels: np.ndarray | None = None
) -> go.Figure:
    """`colours` are labels matched to the truth, and misplaced points are drawn as crosses.
    With `labels`, a legend gives each cluster's number as exported."""
    shown = colours[projection.rows]
    wrong = misplaced(data.truth, colours)[projection.rows]
    traces = []
    for colour in np.unique(shown).tolist():
        members = shown == colour
        label = colour if labels is None else int(labels[projection.rows][members][0])
        name = "" if labels is None else str(label)
        parts = [(members & ~wrong, cluster_symbol(colour)), (members & wrong, "x")]
        for index, (chosen, symbol) in enumerate(part for part in parts if part[0].any()):
            trace = _points(data, projection, chosen, colour, symbol)
            named = {
                "name": name,
                "legendgroup": name,
                "showlegend": index == 0,
                "legendrank": label,
            }
            hover = "%{hovertext}" + (f"<br>cluster {name}" if name else "") + "<extra></extra>"
            traces.append(trace | named | {"hovertemplate": hover})
    layout = _axes(projection)
    if labels is not None and len(np.unique(shown)) <= MOST_LEGEND_ENTRIES:
        layout |= {
            "showlegend": True,
            "legend": CORNER_LEGEND | LEGEND,
        }
    if data.image_shape:
        layout["xaxis"]["domain"] = [0, 0.64]
        layout["images"] = [_gallery(data, colours)]
    return figure(traces, **layout)


def marker_size(count: int) -> float:
    return float(np.clip(100 / np.sqrt(count), 3, 8))


def _points(
    data: DataSet, projection: Projection, chosen: np.ndarray, colour: int, symbol: str
) -> Spec:
    rows = projection.rows[chosen]
    solid = projection.coordinates.shape[1] == 3
    size = marker_size(len(chosen))
    if symbol == "x":
        size *= 0.75 if solid else 1.25
    hover = [f"point {row + 1}" for row in rows.tolist()]
    if data.truth is not None:
        names = [*map(chart_text, data.class_names), "none"]
        hover = [
            f"{a}<br>true class: {names[c]}" for a, c in zip(hover, data.truth[rows], strict=True)
        ]
    return {
        "type": "scatter3d" if solid else "scatter",
        "mode": "markers",
        **dict(zip("xyz", projection.coordinates[chosen].T, strict=False)),
        "marker": {
            "color": cluster_colour(colour),
            "symbol": symbol,
            "size": size * (0.55 if solid else 1),
            "opacity": 0.9,
        },
        "hovertext": hover,
    }


def _axes(projection: Projection) -> Spec:
    names = [chart_text(name) for name in projection.axis_names]
    if len(names) == 3:
        scene: Spec = {
            f"{letter}axis": {"title": {"text": name}, "showticklabels": False, "showspikes": False}
            for letter, name in zip("xyz", names, strict=True)
        }
        # Looking below the middle leaves room for the nearest axis's title.
        camera = {"eye": {"x": 0.55, "y": -1.8, "z": 0.7}, "center": {"x": 0, "y": 0, "z": -0.2}}
        return {"scene": scene | {"aspectmode": "data", "camera": camera}}
    # Plotly would write a map coordinate as 5.603008M.
    ticks: Spec = {"showgrid": False}
    if 1e3 < np.abs(projection.coordinates).max() < 1e9:
        ticks |= {"exponentformat": "none", "separatethousands": True}
    same_unit = {"scaleanchor": "x"} if projection.to_scale else {}
    height = projection.coordinates[:, 1]
    short_ticks = np.ptp(height) > 0.1 and np.abs(height).max() < 100
    return {
        "margin": margins(58, 8, 28, 46, enough=bool(short_ticks)),
        "xaxis": axis(names[0], **ticks),
        "yaxis": axis(names[1], **ticks, **same_unit),
    }


def _gallery(data: DataSet, colours: np.ndarray) -> Spec:
    """A row of sample images for each cluster, framed in its colour, at the right of the plot."""
    assert data.image_shape
    side, frame = 56, 4
    step = side + 2 * frame
    clusters = np.unique(colours)[:MOST_IMAGE_ROWS].tolist()
    columns = max(IMAGES_A_CLUSTER, 2 * len(clusters) // 3)
    sheet = Image.new("RGBA", (columns * step, len(clusters) * (step + frame)))
    for line, cluster in enumerate(clusters):
        members = np.flatnonzero(colours == cluster)
        for column, row in enumerate(members[sample_rows(len(members), columns)]):
            pixels = (255 * data.points[row].clip(0, 1)).astype(np.uint8).reshape(data.image_shape)
            left, top = column * step, line * (step + frame)
            colour = ImageColor.getrgb(cluster_colour(cluster))
            sheet.paste(colour, (left, top, left + step, top + step))
            picture = Image.fromarray(pixels).resize((side, side), Image.Resampling.NEAREST)
            sheet.paste(picture, (left + frame, top + frame))
    buffer = io.BytesIO()
    sheet.save(buffer, "png")
    return {
        "source": "data:image/png;base64," + base64.b64encode(buffer.getvalue()).decode(),
        "xref": "paper",
        "yref": "paper",
        "x": 1,
        "y": 0.5,
        "sizex": 0.34,
        "sizey": 1,
        "xanchor": "right",
        "yanchor": "middle",
    }
