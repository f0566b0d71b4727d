"""Which method stands beside a run on Explore."""

from dataclasses import dataclass

from tarc.experiments.methods import METHODS, rivals_of
from tarc.experiments.run import Run
from tarc.settings.fields import Choice, Section, setting


@dataclass(frozen=True)
class Rivalry(Section):
    rival: str = setting("kmeans", Choice(METHODS))

    def rival_of(self, run: Run) -> str:
        """A method is not its own rival."""
        return self.rival if self.rival in rivals_of(run) else Rivalry.rival
