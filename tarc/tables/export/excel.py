"""Write the labelled table as a workbook, in which text is text and numbers are numbers."""

import io
import math
import re
from collections.abc import Iterator
from datetime import datetime
from functools import cache
from tempfile import TemporaryDirectory

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import xlsxwriter
from numpy.typing import ArrayLike
from xlsxwriter.worksheet import Worksheet

from tarc.tables.choosing.selection import Selection
from tarc.tables.errors import TableError
from tarc.tables.export.text import Extras, added_cells, labelled_headings
from tarc.tables.formats.cells import matches
from tarc.tables.meaning.numerals import EXPONENT, GROUPING, MINUS
from tarc.tables.model import Column, Role, Table
from tarc.wording import quoted

EXCEL_ROWS = 1_048_576
EXCEL_COLUMNS = 16_384
EXCEL_CELL_LENGTH = 32_767
SPARE_COLUMNS = 10
ROWS_PER_BATCH = 1_000
SHEET_DATE = re.compile(r"(?:19|2\d)\d\d-\d\d-\d\d(?: \d\d:\d\d:\d\d)?")
DATE_FORMATS = ("yyyy-mm-dd", "yyyy-mm-dd hh:mm:ss")
BARE_NUMBER = f"\\s*[{MINUS}(]?[0-9.,{GROUPING}]+{EXPONENT}[{MINUS})]?\\s*"
# As numbers these would lose their leading zeros, or every digit after the fifteenth.
CODE = r"\s*(?:0[0-9]+|-?[0-9]{16,})\s*"


def labelled_excel(selection: Selection, labels: ArrayLike, extras: Extras | None = None) -> bytes:
    """The table's rows in order, plus their cluster."""
    table = selection.table
    check_fits_excel(table)
    added = zip(
        *(cells.to_pylist() for cells in added_cells(selection, labels, extras)), strict=True
    )
    dates = (i for i, c in enumerate(table.columns) if table.uses[c.name].role is Role.DATE)
    dated = set(dates if table.format == "Excel" else ())
    out = io.BytesIO()
    # The rows wait on disk, in a folder that only this user can read and that never outlives this.
    with (
        TemporaryDirectory(prefix="tarc-", ignore_cleanup_errors=True) as folder,
        xlsxwriter.Workbook(out, {"constant_memory": True, "tmpdir": folder}) as book,
    ):
        sheet = book.add_worksheet("Clusters")
        sheet.freeze_panes(1, 0)
        sheet.set_column(0, len(table.columns), 18)
        sheet.set_row(0, None, book.add_format({"bold": True}))
        styled = cache(lambda pattern: book.add_format({"num_format": pattern}))
        for position, heading in enumerate(labelled_headings(table, extras)):
            _write_text(sheet, 0, position, heading)
        for row, (cells, new) in enumerate(zip(_rows(table), added, strict=True), 1):
            for position, (text, number) in enumerate(cells):
                if position in dated and (moment := _moment(text)):
                    sheet.write_datetime(row, position, moment, styled(DATE_FORMATS[" " in text]))
                elif number is None:
                    _write_text(sheet, row, position, text)
                else:
                    pattern = _padding(text, number)
                    sheet.write_number(row, position, number, styled(pattern) if pattern else None)
            for position, value in enumerate(new, len(cells)):
                if isinstance(value, str) or value is None or not math.isfinite(value):
                    _write_text(sheet, row, position, "" if value is None else str(value))
                else:
                    sheet.write_number(row, position, value)
    return out.getvalue()


def check_fits_excel(table: Table) -> None:
    """Refuse what Excel would cut short."""
    if table.n_rows >= EXCEL_ROWS:
        raise TableError(
            f"Excel holds {EXCEL_ROWS - 1:,} rows below a header, and the table has "
            f"{table.n_rows:,}. Save it as CSV."
        )
    if len(table.columns) > EXCEL_COLUMNS - SPARE_COLUMNS:
        raise TableError(
            f"Excel holds {EXCEL_COLUMNS:,} columns, too few for this. Save it as CSV."
        )
    for column in table.columns:
        longest = len(column.heading or "")
        if pa.types.is_string(column.cells.type):
            longest = max(longest, pc.max(pc.utf8_length(column.cells)).as_py() or 0)
        if longest > EXCEL_CELL_LENGTH:
            raise TableError(
                f"Excel holds {EXCEL_CELL_LENGTH:,} characters in a cell, and one in "
                f"{quoted(column.name)} has {longest:,}. Save the table as CSV."
            )


def _rows(table: Table) -> Iterator[tuple[tuple[str, float | None], ...]]:
    """Each cell's text, and its value if it is to be written as a number."""
    numbers = [pa.array(c.numbers, mask=~_stays_number(c)) for c in table.columns]
    for start in range(0, table.n_rows, ROWS_PER_BATCH):
        batch = slice(start, start + ROWS_PER_BATCH)
        texts = (c.cells[batch].cast(pa.string()).fill_null("").to_pylist() for c in table.columns)
        pairs = (
            zip(t, n[batch].to_pylist(), strict=True) for t, n in zip(texts, numbers, strict=True)
        )
        yield from zip(*pairs, strict=True)


def _stays_number(column: Column) -> np.ndarray:
    text = column.text
    number = matches(text, BARE_NUMBER) & column.is_numeric
    if column.stored is not None:
        number = column.stored | (number & ~matches(text, r"\s*[0-9]+\s*"))
    return number & ~np.isnan(column.numbers) & ~matches(text, CODE)


def _padding(text: str, number: float) -> str | None:
    """The number format that keeps 1.20 from showing as 1.2."""
    if not text.endswith("0"):
        return None
    text = text.replace(",", ".")
    places = len(text.partition(".")[2])
    return "0." + "0" * places if 0 < places < 16 and f"{number:.{places}f}" == text else None


def _moment(text: str) -> datetime | None:
    try:
        return datetime.fromisoformat(text) if SHEET_DATE.fullmatch(text) else None
    except ValueError:
        return None


def _write_text(sheet: Worksheet, row: int, position: int, text: str) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would paste such a string into the file as XML; in pieces it is escaped.
        sheet.write_rich_string(row, position, text[0], text[1], text[2:])
    elif text:
        sheet.write_string(row, position, text)
