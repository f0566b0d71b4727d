"""Points in the plane that were moved or added by hand.

Edits are text, so that a link can hold them: "7:0.5:0.2,-1:0.9:0.4" moves row 7 and adds a point.
Added points have ids from −1 down, and come after the data's own rows. The last place given to an
id counts, so dropping the last entry undoes it.
"""

import math
from dataclasses import replace

import numpy as np

from tarc.dataset import NO_CLASS, DataSet
from tarc.refusal import Refusal

MOST_EDITS = 100


def places_in(edits: str) -> dict[int, tuple[float, float]]:
    """Each edited point's place, by its id."""
    entries = [entry.split(":") for entry in edits.split(",")] if edits else []
    places = {int(name): (float(x), float(y)) for name, x, y in entries}
    if len(entries) > MOST_EDITS or not all(math.hypot(*at) < 1e300 for at in places.values()):
        raise Refusal(f"Edits are at most {MOST_EDITS} finite places.")
    return places


def added_ids(edits: str) -> list[int]:
    return sorted((name for name in places_in(edits) if name < 0), reverse=True)


def undone(edits: str) -> str:
    return edits.rpartition(",")[0]


def is_planar(data: DataSet) -> bool:
    return data.points.shape[1] == 2 and not data.is_distance_matrix


def edited(data: DataSet, edits: str) -> DataSet:
    """A moved point keeps its true class, and an added one has none."""
    if not edits:
        return data
    if not is_planar(data):
        raise Refusal("Only points with two features can be moved or added. Press Reset.")
    places, added = places_in(edits), added_ids(edits)
    points = np.vstack([data.points, *(places[name] for name in added)])
    for row, place in places.items():
        if 0 <= row < len(data.points):
            points[row] = place
    truth, names = data.truth, data.row_names
    return replace(
        data,
        name=f"{data.name} (edited)",
        points=points,
        truth=None if truth is None else np.pad(truth, (0, len(added)), constant_values=NO_CLASS),
        row_names=None if names is None else (*names, *(f"added point {-i}" for i in added)),
    )
