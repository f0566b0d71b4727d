"""Small scatter plots as SVG pictures. A page can show dozens, where Plotly charts would crawl."""

import base64
import html

import numpy as np

from tarc.core.numerics.sampling import sample_rows
from tarc.experiments.run import misplaced
from tarc.figures.projection import Projection
from tarc.figures.style import cluster_colour

WIDTH, HEIGHT, MARGIN = 400, 280, 12
MOST_POINTS = 1_200


def thumbnail(
    projection: Projection, colours: np.ndarray, truth: np.ndarray | None, alt: str
) -> str:
    """An <img> element. Misplaced points are crosses."""
    drawn = sample_rows(len(projection.rows), MOST_POINTS)
    rows = projection.rows[drawn]
    pixels = _pixels(projection)[drawn]
    shown, wrong = colours[rows], misplaced(truth, colours)[rows]
    size = round(float(np.clip(130 / np.sqrt(len(rows)), 5, 10)))
    arm = round(size * 0.6)
    cross = f"m-{arm} -{arm}l{2 * arm} {2 * arm}m0 -{2 * arm}l-{2 * arm} {2 * arm}"
    paths = []
    for colour in np.unique(shown).tolist():
        for chosen, mark, width in (~wrong, "h0", size), (wrong, cross, size / 3.5):
            if moves := "".join(f"M{x} {y}{mark}" for x, y in pixels[chosen & (shown == colour)]):
                stroke = f'stroke="{cluster_colour(colour)}" stroke-width="{width:.1f}"'
                paths.append(f'<path {stroke} d="{moves}"/>')
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" '
        f'fill="none" stroke-linecap="round">{"".join(paths)}</svg>'
    )
    source = "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()
    return f'<img class="thumbnail" src="{source}" alt="{html.escape(alt)}">'


def _pixels(projection: Projection) -> np.ndarray:
    points = projection.coordinates
    if points.shape[1] == 3:  # seen from above and in front, so that no axis hides
        points = points @ np.array([[0.96, -0.17], [0.29, 0.57], [0.0, 0.8]])
    low, extent = points.min(axis=0), np.ptp(points, axis=0)
    room = np.array([WIDTH, HEIGHT]) - 2 * MARGIN
    unit = extent / room
    if projection.to_scale:
        unit[:] = unit.max()
    centred = (points - low - extent / 2) / np.where(unit > 0, unit, 1)
    return np.rint(centred * (1, -1) + (WIDTH / 2, HEIGHT / 2)).astype(int)
