"""The reader's outline: bytes, format, rows, columns, numbers, roles."""

import re
from dataclasses import replace

import numpy as np

from tarc.tables.errors import TableError
from tarc.tables.formats.arff import is_arff, read_arff
from tarc.tables.formats.binary import read_npy, read_parquet
from tarc.tables.formats.cells import RawTable
from tarc.tables.formats.decoding import decode
from tarc.tables.formats.delimited import split_text
from tarc.tables.formats.records import is_json, read_json
from tarc.tables.formats.unpacking import binary_format, unpack
from tarc.tables.formats.workbook import read_sheet
from tarc.tables.meaning.columns import read_columns
from tarc.tables.meaning.layout import lay_out
from tarc.tables.meaning.numerals import unit_of
from tarc.tables.meaning.roles import guess_uses
from tarc.tables.meaning.totals import find_totals
from tarc.tables.model import DECIMAL_MARKS, Column, ReadOptions, Table
from tarc.wording import names_listed, quoted, rows_listed

GUESS_ALL = ReadOptions()
FENCE = re.compile(r"\A```\w*|```\s*\Z")
MARKUP = re.compile(r"\s*(?:<!doctype|<html|<\?xml|<table|<svg|\{\\rtf)", re.IGNORECASE)


def read_table(content: bytes, name: str, options: ReadOptions = GUESS_ALL) -> Table:
    """Read a file of any supported format, or raise TableError. `name` is only for display."""
    if options.decimal not in (None, *DECIMAL_MARKS.values()):
        raise TableError("The decimal mark must be a point or a comma.", "decimal")
    try:
        return _read(unpack(content), name, options)
    except MemoryError as error:
        raise TableError("The table does not fit in memory. Use fewer rows or columns.") from error


def _read(content: bytes, name: str, options: ReadOptions) -> Table:
    kind = binary_format(content)
    sheets: tuple[str, ...] = ()
    if kind is None:
        kind, raw, used = _read_text(content, options)
    elif kind == "Excel":
        raw, used, sheets = _read_workbook(content, options)
    else:
        raw, used = (read_parquet if kind == "Parquet" else read_npy)(content), ReadOptions()
    if not raw.columns or not len(raw.row_numbers):
        raise TableError("The table is empty. Choose one with rows of numbers.")
    # Formats made for programs fix the point as their decimal mark.
    decimal = options.decimal or ("." if kind == "ARFF" else None)
    columns, decimal, notices = read_columns(raw.columns, raw.row_numbers, decimal, used.separator)
    notices = [*raw.notices, *notices, *_naming_notices(columns)]
    not_data = _find_notes(raw, columns, notices)
    totals = find_totals(columns, ~not_data)
    uses = guess_uses(columns, np.flatnonzero(~not_data & ~totals))
    used = replace(used, decimal=decimal, header_row=raw.header_row)
    return Table(
        name, kind, columns, uses, raw.row_numbers, used, not_data, totals, sheets, tuple(notices)
    )


def _read_text(content: bytes, options: ReadOptions) -> tuple[str, RawTable, ReadOptions]:
    text, encoding, notices = decode(content, options.encoding)
    if text.startswith("```"):
        text = FENCE.sub("", text)
    separator = None
    if MARKUP.match(text):
        raise TableError("This file is a web page or a document. Save the table as CSV or Excel.")
    if is_arff(text):
        kind, raw = "ARFF", read_arff(text)
    elif is_json(text) and options.separator is None:
        kind, raw = "JSON", read_json(text)
    else:
        grid, separator, splitting_notices = split_text(text, options.separator)
        del text
        kind, raw = "text", lay_out(grid, options.header_row, separator)
        notices += splitting_notices
    raw.notices[:0] = notices
    return kind, raw, ReadOptions(encoding=encoding, separator=separator)


def _read_workbook(
    content: bytes, options: ReadOptions
) -> tuple[RawTable, ReadOptions, tuple[str, ...]]:
    grid, sheet, sheets = read_sheet(content, options.sheet)
    try:
        raw = lay_out(grid, options.header_row, separator=None)
    except TableError as error:
        if len(sheets) == 1 or options.header_row is not None:
            raise
        choices = {name: name for name in sheets}
        raise TableError(f"Sheet {quoted(sheet)}: {error}", "sheet", choices) from error
    if options.sheet is None and (others := [name for name in sheets if name != sheet]):
        raw.notices.insert(
            0, f"Only the sheet {quoted(sheet)} was read, not {names_listed(others)}."
        )
    return raw, ReadOptions(sheet=sheet), sheets


def _naming_notices(columns: tuple[Column, ...]) -> list[str]:
    notices = []
    headings = {c.name: " ".join(c.heading.split()) for c in columns if c.heading}
    if repeated := [name for name, heading in headings.items() if heading not in ("", name)]:
        notices.append(f"Repeated names were numbered: {names_listed(repeated)}.")
    numbers = [heading for heading in headings.values() if unit_of(heading) == ""]
    if numbers and 2 * len(numbers) >= len(headings):
        notices.append(f"Took {names_listed(numbers)} as names of columns, not as data.")
    return notices


def _find_notes(raw: RawTable, columns: tuple[Column, ...], notices: list[str]) -> np.ndarray:
    """Units, footnotes and repeated headers have words, and no number, where numbers belong."""
    misfits = np.zeros(len(raw.row_numbers), dtype=bool) if raw.misfits is None else raw.misfits
    numeric = [column for column in columns if column.is_numeric]
    worded, numbered = np.zeros_like(misfits), np.zeros_like(misfits)
    for column in numeric:
        worded |= column.words
        numbered |= ~np.isnan(column.numbers)
    notes = worded & ~numbered & ~misfits
    # With one column of numbers, a word in it is a stray word and is reported as that.
    if len(numeric) < 2 or not notes.any():
        return misfits
    notices.append(
        f"Set aside for having words and no numbers: {rows_listed(raw.row_numbers[notes])}."
    )
    below_data = np.maximum.accumulate(numbered)
    above_data = np.maximum.accumulate(numbered[::-1])[::-1]
    if len(between := raw.row_numbers[notes & below_data & above_data]):
        notices.append(f"If another table starts near row {between[0]}, save it as its own file.")
    return misfits | notes
