"""Rows that speak about the data: units, footnotes, repeated headers and the columns' roles."""

import re
from dataclasses import replace

import numpy as np

from tarc.tables.formats.cells import RawTable
from tarc.tables.meaning.header import LONGEST_PREAMBLE
from tarc.tables.meaning.roles import FEW_VALUES, MOST_CLASSES
from tarc.tables.model import Aside, Column, Role
from tarc.wording import rows_listed

FLAGS = {"class": Role.LABELS, "meta": Role.UNUSED, "ignore": Role.UNUSED, "weight": Role.UNUSED}
FEWEST_ANNOTATED = 6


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
    aside = {Aside.MISFIT: np.flatnonzero(misfits)}
    if any(column.declared is Role.FEATURE for column in columns):
        return columns, aside
    count = 0 if columns[0].is_numeric else _count_annotations(numeric, notes)
    annotations = np.flatnonzero(~misfits[:count])
    notes[annotations] = False
    aside |= {Aside.ANNOTATION: annotations, Aside.NOTE: np.flatnonzero(notes)}
    if len(annotations) and not quietly:
        where = rows_listed(raw.row_numbers[annotations])
        notices.append(f"Set aside for describing the columns, unlike the rows below: {where}.")
    if notes.any() and not quietly:
        where = rows_listed(raw.row_numbers[notes])
        notices.append(f"Set aside for having words and no numbers: {where}.")
        numbered[annotations] = False
        below_data = np.maximum.accumulate(numbered)
        above_data = np.maximum.accumulate(numbered[::-1])[::-1]
        if len(inner := raw.row_numbers[notes & below_data & above_data]):
            notices.append(f"If another table starts near row {inner[0]}, save it as its own file.")
    return _with_questions(columns) if notes[:1].any() else columns, aside


def _count_annotations(numeric: list[Column], notes: np.ndarray) -> int:
    """The first rows may give each sample's study, grade or age: words, and numbers of a kind
    that hardly any other row has. 0 if they are words alone."""
    if len(numeric) < FEWEST_ANNOTATED:
        return 0
    values = np.sort(np.column_stack([c.numbers[:200] for c in numeric[:200]]), axis=1)
    distinct = 1 + np.count_nonzero(values[:, 1:] > values[:, :-1], axis=1)
    whole = ~(np.abs(values - np.rint(values)) > 0).any(axis=1)
    coded = whole & (distinct <= min(FEW_VALUES, values.shape[1] / 3))
    top = min(LONGEST_PREAMBLE, len(values) // 3)
    unlike = np.zeros(top, bool)
    for kind in whole, coded:
        if kind[top:].mean() <= 0.02:
            unlike |= kind[:top] & (distinct[:top] > 1)
    odd = unlike | notes[:top]
    # Above a row of words, a few may look like data: a tumour's size, say.
    run = np.cumsum(odd) / np.arange(1, top + 1)
    count = int(np.flatnonzero(notes[:top] & (run > 0.5)).max(initial=-1)) + 1
    while count < top and odd[count]:
        count += 1
    return 0 if notes[:count].all() else count


def _with_questions(columns: tuple[Column, ...]) -> tuple[Column, ...]:
    """Survey tools put each question under its column's short name."""
    cells = [" ".join(str(column.cells[0]).split()) for column in columns]
    asked = [cell if re.fullmatch(r"[^\[({].*(?: .+|[?？])", cell) else "" for cell in cells]
    if 2 * len(set(asked) - {""}) < len(columns):
        return columns
    return tuple(replace(c, question=text) for c, text in zip(columns, asked, strict=True))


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
