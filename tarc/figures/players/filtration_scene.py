"""What the player in assets/players/filtration draws, as plain values that survive JSON."""

import numpy as np

from tarc.figures.panels.captions import describe_barcode
from tarc.figures.players.filtration import Filtration
from tarc.figures.style import ACCENT, ACCENT_WASH, GREY, SHADES, Spec, cluster_colour

INKS = {"accent": ACCENT, "wash": ACCENT_WASH, "grey": GREY}


def filtration_scene(filtration: Filtration) -> Spec:
    """Lengths are in units of ε_max, which is `unit` in the data's own. Bar 0 gets a finite end."""
    unit, gap = filtration.last_end, filtration.barcode.largest_gap
    verdict = "" if filtration.structured else describe_barcode(filtration.barcode, False)
    coordinates = filtration.coordinates - filtration.coordinates[0]
    return {
        "inks": INKS,
        "unit": unit,
        "points": (coordinates / unit).round(4).tolist(),
        "axes": filtration.axis_names,
        "numbers": (filtration.rows + 1).tolist(),
        "names": filtration.names,
        # Rounding makes ties of lengths that differ only by rounding error.
        "ends": np.minimum(filtration.ends / unit, 2).round(12).tolist(),
        "starts": filtration.starts.tolist(),
        "stops": filtration.stops.tolist(),
        "similarities": filtration.similarities.tolist(),
        "towards": filtration.towards.tolist(),
        "hops": filtration.hops.tolist(),
        "ranking": filtration.ranking.tolist(),
        "colours": [cluster_colour(colour) for colour in filtration.colours.tolist()],
        "shades": ["rgb({}, {}, {})".format(*shade) for shade in SHADES],
        "gap": [gap.low / unit, gap.high / unit] if gap and filtration.structured else None,
        "note": f"{verdict} {filtration.note}".strip(),
    }
