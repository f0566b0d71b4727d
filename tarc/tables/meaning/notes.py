"""Rows that speak about the data: units, footnotes, repeated headers and the columns' roles."""

from dataclasses import replace

import numpy as np

from tarc.tables.formats.cells import RawTable
from tarc.tables.meaning.roles import MOST_CLASSES
from tarc.tables.model import Aside, Column, Role
from tarc.wording import rows_listed

FLAGS = {"class": Role.LABELS, "meta": Role.UNUSED, "ignore": Role.UNUSED, "weight": Role.UNUSED}


def find_notes(
    raw: RawTable, columns: tuple[Column, ...], notices: list[str], quietly: bool
) -> tuple[tuple[Column, ...], dict[Aside, np.ndarray]]:
    """The columns with any roles that notes give them, and the rows that are no data.

    A note has words, and no number, where numbers belong.
    """
    misfits = np.zeros(len(raw.row_numbers), dtype=bool) if raw.misfits is None else raw.misfits
    numeric = [column for column in columns if column.is_numeric]
    worded, numbered = np.zeros_like(misfits), np.zeros_like(misfits)
    for column in numeric:
        worded |= column.words
        numbered |= ~np.isnan(column.numbers)
    # With one column of numbers, a word in it is a stray word and is reported as that.
    notes = worded & ~numbered & ~misfits & (len(numeric) > 1)
    if len(notes) > 2 and (flagged := _with_flags(columns)):
        columns, notes[:2] = flagged, True
    if not notes.any() or any(column.declared is Role.FEATURE for column in columns):
        return columns, {Aside.MISFIT: np.flatnonzero(misfits)}
    if not quietly:
        where = rows_listed(raw.row_numbers[notes])
        notices.append(f"Set aside for having words and no numbers: {where}.")
        below_data = np.maximum.accumulate(numbered)
        above_data = np.maximum.accumulate(numbered[::-1])[::-1]
        if len(inner := raw.row_numbers[notes & below_data & above_data]):
            notices.append(f"If another table starts near row {inner[0]}, save it as its own file.")
    return columns, {Aside.MISFIT: np.flatnonzero(misfits), Aside.NOTE: np.flatnonzero(notes)}


def _with_flags(columns: tuple[Column, ...]) -> tuple[Column, ...]:
    """Orange's tables have a row of types below the names, and then a row of roles."""
    flags = [str(column.cells[1]).strip() for column in columns]
    if not any(flags) or "" not in flags or any(flag not in FLAGS for flag in flags if flag):
        return ()
    return tuple(map(_flagged, columns, flags))


def _flagged(column: Column, flag: str) -> Column:
    role = FLAGS.get(flag)
    if role is Role.LABELS and len(column.cells.unique()) > MOST_CLASSES:
        role = Role.UNUSED  # An amount to predict.
    if role is Role.UNUSED and not column.is_numeric:
        return column  # Text may still name or describe the rows.
    return replace(column, declared=role or column.declared)
