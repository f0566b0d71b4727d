"""The flags that override the reader's guesses, and the reading of a table through them."""

import argparse
import os
import sys
from contextlib import nullcontext
from pathlib import Path

from tarc import tables
from tarc.tables import Choices, ReadOptions, Selection, Table, TableError

STANDARD_STREAM = "-"


def add_table_flags(parser: argparse.ArgumentParser) -> None:
    reading = parser.add_argument_group("reading the file (guessed unless given)")
    reading.add_argument("--sheet", metavar="NAME", help="sheet of a workbook")
    reading.add_argument("--encoding", metavar="NAME", help="such as utf-8, utf-16 or cp1252")
    reading.add_argument(
        "--separator",
        type=lambda text: tables.SEPARATORS.get(text, text.replace("\\t", "\t")),
        metavar="SIGN",
        help=f"{', '.join(tables.SEPARATORS)}, or any one character",
    )
    reading.add_argument(
        "--decimal",
        type=lambda text: tables.DECIMAL_MARKS.get(text, text),
        metavar="{point,comma}",
        help="decimal mark",
    )
    reading.add_argument(
        "--header-row", type=int, metavar="N", help="row of the names, from 1; 0 if there is none"
    )
    choosing = parser.add_argument_group("choosing the data (guessed unless given)")
    choosing.add_argument(
        "--features", action="append", metavar="A,B", help="columns to cluster; may be repeated"
    )
    labels = choosing.add_mutually_exclusive_group()
    labels.add_argument("--labels", metavar="NAME", help="column of true labels, to score against")
    labels.add_argument(
        "--no-labels",
        action="store_const",
        const=tables.NO_LABELS,
        dest="labels",
        help="take no column as the true labels",
    )
    choosing.add_argument(
        "--missing",
        choices=tables.MISSING_CHOICES,
        help="set rows with gaps aside (the default), or fill in the column's median",
    )
    choosing.add_argument(
        "--standardise",
        action=argparse.BooleanOptionalAction,
        help="by default, only when the features' spreads differ more than tenfold",
    )
    choosing.add_argument(
        "--keep-totals", action="store_true", help="cluster rows that look like totals too"
    )


def read_file(name: str) -> tuple[bytes, os.stat_result]:
    """Enough of the content to tell whether it is too large, and the file's status."""
    try:
        piped = name == STANDARD_STREAM
        with nullcontext(sys.stdin.buffer) if piped else Path(name).open("rb") as file:
            return file.read(tables.MAX_BYTES + 1), os.fstat(file.fileno())
    except OSError as error:
        raise OSError(f"Could not read {name}: {error.strerror or error}.") from error


def select_with_flags(content: bytes, name: str, flags: argparse.Namespace) -> Selection:
    options = ReadOptions(
        flags.encoding, flags.sheet, flags.separator, flags.decimal, flags.header_row
    )
    try:
        table = tables.read_table(content, name, options)
        features = _feature_names(table, flags.features) if flags.features else None
        choices = Choices(
            features, flags.labels, flags.missing, flags.standardise, flags.keep_totals or None
        )
        return tables.select_data(table, choices)
    except TableError as error:
        raise ValueError(f"{error} {_remedy(error)}") from error


def _feature_names(table: Table, values: list[str]) -> tuple[str, ...]:
    """A value is a list of names, unless it is a name with a comma in it."""
    lists = ([value] if value in table.uses else value.split(",") for value in values)
    return tuple(name.strip() for names in lists for name in names)


def _remedy(error: TableError) -> str:
    if error.option is None:
        return ""
    flag = "--" + error.option.replace("_", "-")
    if not isinstance(error, tables.AmbiguousTableError):
        return f"See {flag}."
    words = {mark: word for word, mark in tables.DECIMAL_MARKS.items()}
    ways = (f"{flag} {words.get(value, value)} if {why}" for value, why in error.choices.items())
    return f"Add {', or '.join(ways)}."
