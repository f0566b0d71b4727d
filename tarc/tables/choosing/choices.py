"""What the owner of a table may decide about its points."""

import math
from dataclasses import dataclass, fields, replace
from typing import Literal

from tarc.tables.errors import TableError
from tarc.wording import quoted

NO_LABELS = ""
EVERY_COLUMN = ""
MISSING_CHOICES = ("set-aside", "impute")
LISTS = ("leave_out", "missing_codes", "log", "set_aside", "take_in", "keep", "orders")
OPPOSITES = {
    "leave_out": "take_in",
    "take_in": "leave_out",
    "set_aside": "keep",
    "keep": "set_aside",
}


@dataclass(frozen=True)
class Choices:
    """None means "guess". Columns are given by `Column.name`."""

    features: tuple[str, ...] | None = None
    labels: str | None = None
    """A column, or NO_LABELS."""
    missing: Literal["set-aside", "impute"] | None = None
    standardise: bool | None = None
    keep_totals: bool | None = None
    leave_out: tuple[str, ...] = ()
    """Columns that are not features, whatever `features` or the guesses say."""
    missing_codes: tuple[tuple[str, float], ...] = ()
    """Each a column, or EVERY_COLUMN, and a number that stands for "missing" in it."""
    log: tuple[str, ...] = ()
    """Features to put on a log scale. EVERY_COLUMN means all that are amounts."""
    set_aside: tuple[int, ...] = ()
    """Rows that get no cluster, numbered as a spreadsheet shows the file."""
    take_in: tuple[str, ...] = ()
    """Columns that are features as well as the guessed ones."""
    keep: tuple[int, ...] = ()
    """Rows that get a cluster whatever the guesses say, numbered like `set_aside`."""
    orders: tuple[tuple[str, tuple[str, ...]], ...] = ()
    """Each a column and its answers from the lowest. Their ranks are then a feature."""

    def with_change(self, change: "Choices") -> "Choices":
        """Its lists are added to these, and the rest of what it gives replaces them."""
        given = ((field.name, getattr(change, field.name)) for field in fields(change))
        merged = {name: value for name, value in given if value is not None}
        for name in LISTS:
            undone = set(getattr(change, OPPOSITES[name])) if name in OPPOSITES else set()
            earlier = (entry for entry in getattr(self, name) if entry not in undone)
            merged[name] = tuple(dict.fromkeys([*earlier, *getattr(change, name)]))
        merged["orders"] = tuple(dict(self.orders + change.orders).items())
        return replace(self, **merged)


def parse_missing_code(text: str) -> tuple[str, float]:
    """From "999" or "age=999"."""
    name, _, number = text.rpartition("=")
    try:
        code = float(number)
    except ValueError:
        code = math.nan
    if not math.isfinite(code):
        message = f"{quoted(text)} is no code for missing values. Give one as 999 or age=999."
        raise TableError(message, "missing_codes")
    return name.strip(), code


def missing_code_text(code: tuple[str, float]) -> str:
    return f"{code[0]}={code[1]:.15g}" if code[0] else f"{code[1]:.15g}"
