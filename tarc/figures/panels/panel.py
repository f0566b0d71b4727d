"""What the player in assets/players/panels draws."""

from dataclasses import dataclass

from tarc.figures.style import Spec


@dataclass(frozen=True, eq=False)
class Panel:
    """All its text is plain text, so users' words need no escaping."""

    title: str
    scene: Spec
    """Plain values and arrays, under a "kind": points, heat, bars, curves or blank."""
    sentence: str = ""
    about: str = ""
    """How to read it, behind an icon."""

    @classmethod
    def unavailable(cls, title: str, reason: str) -> "Panel":
        return cls(title, {"kind": "blank"}, reason)


Frame = dict[str, Panel]
"""The panels on show at one time, by name and in order."""
