"""What a site holds."""

from collections.abc import Callable
from dataclasses import dataclass

from tarc.examples.catalogue import EXAMPLES

Files = dict[str, Callable[[], str]]
"""What makes each file's text, by its path. One process makes them all, so they can share fits."""


@dataclass(frozen=True)
class Plan:
    """The whole site, unless a test asks for less."""

    examples: tuple[str, ...] = tuple(EXAMPLES)
    samples: int = 5
    """Of each lesson."""
    stops: int = 9
    """Of each slider in Explore, beside its start and any value that the page's words name."""
