"""Options and choices as flags of `tarc cluster`, ready to paste."""

import re
import shlex
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from tarc.tables.choosing.choices import NO_LABELS, Choices, missing_code_text
from tarc.tables.model import DECIMAL_MARKS, SEPARATORS, ReadOptions

ALL = "all"
FLAGS = {
    "distances": "--metric",
    "missing_codes": "--missing-code",
    "keep": "--keep-rows",
    "orders": "--order",
}
"""For the fields that are not named like their flags."""


def flag_of(field: str) -> str:
    return FLAGS.get(field, "--" + field.replace("_", "-"))


def option_flags(options: ReadOptions) -> Iterator[str]:
    """All but `distances`, whose flag also gives the metric."""
    signs = {"separator": SEPARATORS, "decimal": DECIMAL_MARKS}
    for field in "sheet", "encoding", "separator", "decimal", "header_row":
        if (value := getattr(options, field)) is not None:
            words = {sign: word for word, sign in signs.get(field, {}).items()}
            yield valued(field, words.get(value, str(value)))
    if options.transpose is not None:
        yield "--transpose" if options.transpose else "--no-transpose"
    if options.convert is False:
        yield "--no-convert"


def choice_flags(choices: Choices) -> Iterator[str]:
    if choices.labels is not None:
        yield "--no-labels" if choices.labels == NO_LABELS else valued("labels", choices.labels)
    log = tuple(name or ALL for name in choices.log)
    lists = {"features": choices.features or (), "take_in": choices.take_in}
    for field, names in (lists | {"leave_out": choices.leave_out, "log": log}).items():
        yield from (valued(field, value) for value in _joined(names))
    by_order = defaultdict(list)
    for name, answers in choices.orders:
        by_order["<".join(re.sub(r"[<\\]", r"\\\g<0>", each) for each in answers)].append(name)
    for order, columns in by_order.items():
        yield from (valued("orders", f"{value}={order}") for value in _joined(columns))
    if choices.standardise is not None:
        yield "--standardise" if choices.standardise else "--no-standardise"
    if choices.missing:
        yield valued("missing", choices.missing)
    for code in choices.missing_codes:
        yield valued("missing_codes", missing_code_text(code))
    for field, rows in ("set_aside", choices.set_aside), ("keep", choices.keep):
        if rows:
            yield valued(field, _ranges(rows))
    if choices.keep_totals:
        yield "--keep-totals"


def valued(field: str, value: str) -> str:
    return f"{flag_of(field)}{'=' if value.startswith('-') else ' '}{shell_word(value)}"


def shell_word(value: str) -> str:
    # Double quotes work in every shell, but only single ones keep $ and the like inert.
    plain = re.fullmatch(r"[\w ,.:=<>?'()/+-]+", value)
    text = shlex.quote(value)
    return f'"{value}"' if plain and text != value else text


def _joined(names: Sequence[str]) -> Sequence[str]:
    """One list, unless a name has a comma in it."""
    return [",".join(names)] if names and not any("," in name for name in names) else names


def _ranges(rows: Sequence[int]) -> str:
    numbers = np.unique(rows)
    runs = np.split(numbers, np.flatnonzero(np.diff(numbers) > 1) + 1)
    return ",".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
