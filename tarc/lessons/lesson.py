"""What a lesson is made of."""

from collections.abc import Sequence
from dataclasses import dataclass

from tarc.lessons.trial import Trial, trial_of
from tarc.settings import Settings
from tarc.settings.fields import Choice, Kind, Number

Value = str | float

IN_PLAYER = ("epsilon", "bar")
"""Controls that belong to the filtration player, which is then the lesson's figure."""


@dataclass(frozen=True)
class Control:
    name: str
    """A field of Settings, "graphs" for the number of graphs drawn, or one of IN_PLAYER."""
    start: Value
    steps: Sequence[Value]
    """The names or numbers on offer. A link may also hold any number between them."""

    @property
    def kind(self) -> Kind:
        if isinstance(self.start, str):
            return Choice([str(step) for step in self.steps])
        return Number(self.numbers[0], self.numbers[-1], whole=isinstance(self.start, int))

    @property
    def numbers(self) -> list[float]:
        return [step for step in self.steps if not isinstance(step, str)]

    def accepts(self, value: Value) -> bool:
        sort = (int, float) if isinstance(self.start, float) else type(self.start)
        return isinstance(value, sort) and self.kind.accepts(value)


@dataclass(frozen=True)
class Lesson:
    title: str
    question: str
    settings: Settings
    control: Control
    exhibits: tuple[str, ...] = ()
    """The figures, as named in tarc.figures.exhibits."""
    in_tour: bool = False

    def trial(self, value: Value) -> Trial:
        """The lesson's experiment with its control at `value`."""
        trial = trial_of(self.settings, 1)
        return (
            trial if self.control.name in IN_PLAYER else trial.given(**{self.control.name: value})
        )
