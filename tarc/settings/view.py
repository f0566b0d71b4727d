"""Settings that change what a page shows, not what a fit finds."""

from dataclasses import dataclass

from tarc.settings import NAMES
from tarc.settings.fields import Choice, Flag, Section, Several, setting

SCRUBBED = ("sigma", "lambda_mu", "radius", "tau")


@dataclass(frozen=True)
class View(Section):
    order: str = setting("tree", Choice(("tree", "input")))
    playback: bool = setting(False, Flag())
    presenter: bool = setting(False, Flag())
    controls: tuple[str, ...] = setting(("data", "sigma", "lambda_mu"), Several(NAMES))
    """The controls left on show in presenter mode."""
    scrub: str = setting("none", Choice(("none", *SCRUBBED)))
    """The setting whose whole range Explore plays. It goes before playback."""
