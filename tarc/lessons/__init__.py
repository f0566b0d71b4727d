"""The lessons, and the visitor's place in them."""

from dataclasses import dataclass
from typing import Any

from tarc.lessons.catalogue import LESSONS
from tarc.lessons.lesson import Value
from tarc.refusal import Refusal
from tarc.settings.fields import Choice, Number, Section, setting
from tarc.wording import quoted

MOST_SAMPLES = 1_000_000
_FIRST = next(iter(LESSONS))


class _AnyValue:
    """A control's value, which only its lesson can judge."""

    allowed = "a number or a name"

    def accepts(self, value: Any) -> bool:
        return isinstance(value, str | int | float)

    def parse(self, text: str) -> Value:
        try:
            return int(text) if text.isdecimal() else float(text)
        except ValueError:
            return text


@dataclass(frozen=True)
class LessonView(Section):
    lesson: str = setting(_FIRST, Choice(LESSONS))
    lesson_value: Value = setting(LESSONS[_FIRST].control.start, _AnyValue())  # noqa: RUF009
    lesson_sample: int = setting(0, Number(0, MOST_SAMPLES, whole=True))

    def changed(self, **changes: Any) -> "LessonView":
        """Another lesson brings its own starting value, on its first sample."""
        if (key := changes.get("lesson", self.lesson)) != self.lesson and key in LESSONS:
            changes = {"lesson_value": LESSONS[key].control.start, "lesson_sample": 0} | changes
        return super().changed(**changes)

    def __post_init__(self) -> None:
        super().__post_init__()
        control = LESSONS[self.lesson].control
        if not control.accepts(self.lesson_value):
            raise Refusal(
                f"lesson_value must be {control.kind.allowed} in this lesson, "
                f"not {quoted(self.lesson_value)}."
            )
