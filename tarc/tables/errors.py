"""Refusals, in a form that a page and a command line can both present."""

from collections.abc import Mapping


class TableError(ValueError):
    """One line that names the cause and the remedy.

    `option` is the field of `ReadOptions` or `Choices` that may put it right, and `choices` maps
    each value worth offering for that field to its meaning.
    """

    def __init__(
        self, message: str, option: str | None = None, choices: Mapping[str, str] | None = None
    ) -> None:
        super().__init__(" ".join(message.split()))
        self.option = option
        self.choices = dict(choices or {})


class AmbiguousTableError(TableError):
    """The file has several sound readings, and only its owner knows which is meant."""


def damaged(kind: str) -> TableError:
    return TableError(f"This {kind} file is damaged or cut off. Save or download it again.")
