"""Read a table as the flags say, and put a remedy into flags."""

import argparse
import os
import re
import shlex
import sys
from collections.abc import Iterator
from contextlib import nullcontext
from pathlib import Path

from tarc import tables
from tarc.refusal import Refusal
from tarc.tables import EVERY_COLUMN, Choices, ReadOptions, Selection, Table, TableError

STANDARD_STREAM = "-"
ALL = "all"
FLAGS = {"distances": "--metric", "missing_codes": "--missing-code"}
"""For the fields that are not named like their flags."""


def read_file(name: str) -> tuple[bytes, os.stat_result]:
    """Enough of the content to tell whether it is too large, and the file's status."""
    try:
        piped = name == STANDARD_STREAM
        with nullcontext(sys.stdin.buffer) if piped else Path(name).open("rb") as file:
            return file.read(tables.MAX_BYTES + 1), os.fstat(file.fileno())
    except OSError as error:
        raise OSError(f"Could not read {name}: {error.strerror or error}.") from error


def select_with_flags(content: bytes, name: str, flags: argparse.Namespace) -> Selection:
    try:
        table = tables.read_table(content, name, _options(flags))
        return tables.select_data(table, _choices(table, flags))
    except TableError as error:
        raise refusal(error) from error


def refusal(error: TableError) -> Refusal:
    """The same words, and the flags that may help."""
    return Refusal(f"{error} {_remedy(error)}")


def _options(flags: argparse.Namespace) -> ReadOptions:
    separator = flags.separator and flags.separator.replace("\\t", "\t")
    distances = None if flags.metric is None else flags.metric == "precomputed"
    if distances is None and (flags.features or flags.standardise):
        distances = False  # Only an ordinary table has features.
    return ReadOptions(
        flags.encoding,
        flags.sheet,
        tables.SEPARATORS.get(separator, separator),
        tables.DECIMAL_MARKS.get(flags.decimal, flags.decimal),
        flags.header_row,
        flags.transpose,
        flags.convert,
        distances,
    )


def _choices(table: Table, flags: argparse.Namespace) -> Choices:
    log = _names(table, flags.log)
    # Centring would change every direction.
    as_typed = flags.standardise is None and flags.metric == "cosine"
    return Choices(
        _names(table, flags.features) or None,
        flags.labels,
        flags.missing,
        False if as_typed else flags.standardise,
        flags.keep_totals or None,
        _names(table, flags.leave_out),
        tuple(map(tables.parse_missing_code, flags.missing_code or ())),
        tuple(EVERY_COLUMN if name == ALL and ALL not in table.uses else name for name in log),
        tuple(flags.set_aside or ()),
    )


def _names(table: Table, values: list[str] | None) -> tuple[str, ...]:
    """A value is a list of names, unless it is a name with a comma in it."""
    lists = ([value] if value in table.uses else value.split(",") for value in values or ())
    return tuple(name.strip() for names in lists for name in names)


def _flag(field: str) -> str:
    return FLAGS.get(field, "--" + field.replace("_", "-"))


def _remedy(error: TableError) -> str:
    if isinstance(error, tables.AmbiguousTableError):
        words = {mark: word for word, mark in tables.DECIMAL_MARKS.items()}
        ways = (f"--decimal {words[mark]} if {why}" for mark, why in error.choices.items())
        return f"Add {', or '.join(ways)}.{' See also --sheet.' * bool(error.sheets)}"
    fields = dict.fromkeys(filter(None, [error.option, "sheet" * bool(error.sheets)]))
    return f"See {' and '.join(map(_flag, fields))}." if fields else ""


def as_flags(change: Choices) -> str:
    """What to add to a command, ready to paste, to make this change."""
    return " ".join(_words(change))


def _words(change: Choices) -> Iterator[str]:
    if change.standardise:
        yield "--standardise"
    if change.missing:
        yield _valued("missing", change.missing)
    for code in change.missing_codes:
        yield _valued("missing_codes", tables.missing_code_text(code))
    log = tuple(name or ALL for name in change.log)
    lists = {"features": change.features or (), "leave_out": change.leave_out, "log": log}
    for field, names in lists.items():
        values = names if any("," in name for name in names) else filter(None, [",".join(names)])
        yield from (_valued(field, value) for value in values)
    if change.set_aside:
        yield _valued("set_aside", ",".join(map(str, change.set_aside)))


def _valued(field: str, value: str) -> str:
    # Double quotes work in every shell, but only single ones keep $ and the like inert.
    plain = re.fullmatch(r"[\w ,.:=()/+-]+", value)
    text = shlex.quote(value)
    text = f'"{value}"' if plain and text != value else text
    return f"{_flag(field)}{'=' if value.startswith('-') else ' '}{text}"
