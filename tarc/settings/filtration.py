"""What the Filtration page shows."""

from dataclasses import dataclass

from tarc.settings.fields import Choice, Number, Section, setting

SHOWN = {"groups": "Groups", "loops": "Loops"}
OPENING_EPSILON = -1.0
"""Stands for an ε that suits the data."""
_CHOSEN = Number(0, 10**9, whole=True)


@dataclass(frozen=True)
class FiltrationView(Section):
    """Bars and loops count from the longest, and points by row. All start at 1, and 0 is none."""

    filtration: str = setting("groups", Choice(SHOWN))
    epsilon: float = setting(OPENING_EPSILON, Number(OPENING_EPSILON, 1e308))
    """In the data's units."""
    bar: int = setting(0, _CHOSEN)
    point_a: int = setting(0, _CHOSEN)
    point_b: int = setting(0, _CHOSEN)
    loop: int = setting(0, _CHOSEN)
