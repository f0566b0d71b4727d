"""A reel: frames of panels and the track that chooses among them, packed for the player."""

import base64
import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from tarc.figures.panels.panel import Frame
from tarc.figures.style import ACCENT, GREY, PALETTE, SHADES, SYMBOLS, Spec

_INKS = {"accent": ACCENT, "grey": GREY, "palette": PALETTE, "symbols": SYMBOLS, "shades": SHADES}
_STORED_AS = {"b": "uint8", "u": "int32", "i": "int32", "f": "float64"}


@dataclass(frozen=True, eq=False)
class Track:
    label: str
    values: Sequence[float | str]
    """One for each frame, reported when it is chosen. Numbers get a slider, and names buttons."""
    texts: Sequence[str]
    """The values as they are shown."""
    noun: str = "value"
    """What the step buttons go to the next one of."""
    curve: Spec | None = None
    """A scene of curves over the frames' numbers, to run along the slider."""
    note: str = ""
    confirm: str = ""
    """The words on a button that reports the value. With none, letting go reports it."""


def pack_reel(frames: Sequence[Frame], track: Track | None = None, columns: int = 3) -> str:
    """JSON for assets/players/panels/reel.js, with `columns` panels in a row. It lists each
    distinct list, record or array once, so what the frames share costs nothing more."""
    entries: dict[str, int] = {}
    seen: dict[int, list[int]] = {}

    def packed(value: Any) -> Any:
        if not isinstance(value, dict | list | tuple | np.ndarray):
            return value.item() if isinstance(value, np.generic) else value
        if id(value) not in seen:
            entry = json.dumps(_entry(value, packed), separators=(",", ":"), allow_nan=False)
            seen[id(value)] = [entries.setdefault(entry, len(entries))]
        return seen[id(value)]

    listed = [[{"name": name} | vars(panel) for name, panel in frame.items()] for frame in frames]
    packed({"frames": listed, "track": track and vars(track), "columns": columns, "inks": _INKS})
    return f"[{','.join(entries)}]"


def steadied(frames: Sequence[Frame], *names: str) -> list[Frame]:
    """The frames with the named panels on the same axes in all, so that changes can be seen."""
    steady = [dict(frame) for frame in frames]
    for name in names:
        axes = widest_axes([frame[name].scene for frame in frames])
        for frame in steady:
            frame[name] = replace(frame[name], scene=frame[name].scene | axes)
    return steady


def widest_axes(scenes: list[Spec]) -> Spec:
    if scenes[0]["kind"] == "points":
        corners = np.vstack([scene["bounds"] for scene in scenes])
        return {"bounds": np.array([corners.min(axis=0), corners.max(axis=0)])}
    if scenes[0]["kind"] == "bars":
        return {"reach": max(scene["reach"] for scene in scenes)}
    return {"y": max((scene["y"] for scene in scenes), key=lambda axis: axis["high"])}


def _entry(value: Any, packed: Callable[[Any], Any]) -> list[Any]:
    if isinstance(value, dict):
        return ["record", {name: packed(item) for name, item in value.items()}]
    if not isinstance(value, np.ndarray):
        return ["list", [packed(item) for item in value]]
    kind = "uint8" if value.dtype == np.uint8 else _STORED_AS[value.dtype.kind]
    content = value.astype(np.dtype(kind).newbyteorder("<"), copy=False).tobytes()
    return [kind, base64.b64encode(content).decode(), value.shape]
