"""Barcodes, and the H0 barcode with its largest gap marked."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from tarc.core.geometry.barcode import Barcode
from tarc.core.geometry.merge_tree import MergeTree
from tarc.figures.panels.scenes import Band, Bar, BarsScene
from tarc.figures.style import ACCENT, GREY
from tarc.wording import counted

MOST_BARS = 30
MOST_BARS_ABOVE_OTHERS = 10
Members = Callable[[int], np.ndarray]


def bar(
    start: float, end: float | None, colour: str, note: str, members: np.ndarray | None = None
) -> Bar:
    return {"start": start, "end": end, "colour": colour, "note": note, "members": members}


def bars_scene(sections: Mapping[str, Sequence[Bar]], reach: float = 0.0) -> BarsScene:
    """Bars under their sections' titles, on an axis that runs to `reach` at least."""
    longest = max((bar["end"] or 0 for bars in sections.values() for bar in bars), default=0)
    return {
        "kind": "bars",
        "sections": [{"title": title, "bars": bars} for title, bars in sections.items() if bars],
        "axis": "distance ε",
        "reach": 1.12 * (max(longest, reach) or 1),
    }


def barcode_scene(
    barcode: Barcode,
    structured: bool,
    reach: float = 0.0,
    members: Members | None = None,
    below: Mapping[str, Sequence[Bar]] | None = None,
) -> BarsScene:
    """The gap and the bars beyond it stand out only where the data has structure.
    `below` are further sections, for which the groups make room."""
    gap, lasting = barcode.largest_gap, ACCENT if structured else GREY
    kept, pruned = [bar(0, None, ACCENT, "never ends: the whole data set")], []
    for rank in barcode.longest((MOST_BARS_ABOVE_OTHERS if below else MOST_BARS) - 1).tolist():
        end = float(barcode.deaths[rank])
        note = f"ends at ε = {end:.3g}, with {counted(int(barcode.sizes[rank]), 'point')}"
        drawn = bar(0, end, GREY, note, members(rank) if members else None)
        if barcode.pruned[rank]:
            pruned.append(drawn | {"dotted": True})
        else:
            kept.append(drawn | {"colour": lasting} if gap and end >= gap.high else drawn)
    total = len(barcode.deaths) + 1
    title = f"{total} bars" if len(kept) == total else f"{len(kept)} longest of {total:,}"
    title = "groups" if below else "kept" if pruned else title
    scene = bars_scene({title: kept, "pruned": pruned, **(below or {})}, reach)
    if gap:
        scene["band"] = Band(start=gap.low, end=gap.high, text="largest gap", colour=lasting)
    return scene


def members_among(tree: MergeTree, rows: np.ndarray) -> Members:
    """Which of `rows` are in the group that ends with the bar of each rank."""
    places = tree.position[rows]
    return lambda rank: np.flatnonzero(
        (tree.split[-1 - rank] <= places) & (places < tree.stop[-1 - rank])
    )
