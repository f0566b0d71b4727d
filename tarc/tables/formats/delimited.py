"""Split text into rows and cells, finding the separator if need be."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tarc.tables.errors import TableError
from tarc.tables.formats.cells import RaggedRows
from tarc.tables.limits import MAX_COLUMNS, check_extent, check_shape
from tarc.tables.meaning.numerals import VECTOR, unit_of

SAMPLE_LINES = 300
SAMPLE_CHARACTERS = 2**19
SAMPLE_COLUMNS = 40
LONGEST_CELL = 2**24
DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?:\r\n?|\n)', re.IGNORECASE)
QUOTED = re.compile(r'"[^"]*"')


def split_text(text: str, separator: str | None) -> tuple[RaggedRows, str, list[str]]:
    """The cells, the separator and any notice."""
    csv.field_size_limit(max(csv.field_size_limit(), LONGEST_CELL))
    if declared := DECLARED.match(text):
        # Spreadsheets obey this line and do not show it, so it is not counted as a row.
        text = text[declared.end() :]
        separator = declared[1] if separator is None else separator
    guessed = separator is None
    if separator is None:
        separator = _guess_separator(text[:SAMPLE_CHARACTERS])
    if len(separator) > 1 or separator in ('"', "\r", "\n"):
        raise TableError("The separator must be one character, and not a quote.", "separator")
    notices: list[str] = []
    if '"' not in text:
        check_extent(max(text.count("\n"), text.count("\r")), 0, 0)
        grid = split_unquoted(text, separator)
    else:
        try:
            grid = RaggedRows.of(_records(text, separator, notices, strict=True))
        except csv.Error:
            notices.clear()
            grid = RaggedRows.of(_records(text, separator, notices, strict=False))
    if guessed and separator == "\t" and "\t\t" in text:
        grid = _without_padding(grid, notices)
    return grid, separator, notices


def _without_padding(grid: RaggedRows, notices: list[str]) -> RaggedRows:
    """Extra tabs only line the cells up, if most rows have every cell but differ in their tabs."""
    blank = grid.blanks()
    running = np.concatenate([[0], np.cumsum(~blank)])
    filled = running[grid.starts + grid.lengths] - running[grid.starts]
    full = filled == filled.max()
    if 2 * full.sum() <= np.count_nonzero(filled) or not np.ptp(grid.lengths[full]):
        return grid
    if not np.ptp(grid.widths[full]):  # Only the tabs at the end differ.
        return grid
    notices.append("Several tabs in a row were read as one, as every row then has its cells.")
    kept = ~(blank & np.repeat(full, grid.lengths))
    return RaggedRows(grid.cells.filter(pa.array(kept)), np.where(full, filled, grid.lengths))


def split_unquoted(text: str, separator: str) -> RaggedRows:
    """Without quotes every separator counts, so Arrow can split all the lines at once."""
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    lines = pc.split_pattern(pa.array([text]), "\n").flatten()
    if separator == " ":
        lines = pc.ascii_trim_whitespace(lines)
        gaps = pc.count_substring_regex(lines, r"\s+").to_numpy()
    else:
        gaps = pc.count_substring(lines, separator or "\n").to_numpy()
    check_extent(len(lines), int(gaps.max()) + 1, int(gaps.sum()))
    rows = (
        pc.ascii_split_whitespace(lines)
        if separator == " "
        else pc.split_pattern(lines, separator or "\n")
    )
    return RaggedRows(rows.flatten(), pc.list_value_length(rows).to_numpy())


def _lines(text: str, separator: str) -> Iterator[str]:
    # StringIO would hold four bytes for every character.
    for line in io.TextIOWrapper(io.BytesIO(text.encode()), encoding="utf-8", newline=""):
        if len(line) > 2 * MAX_COLUMNS:
            _check_long_line(line, separator)
        yield line


def _check_long_line(line: str, separator: str) -> None:
    if len(line) > LONGEST_CELL:
        raise TableError("A line has millions of characters, so this is no table. Save it as CSV.")
    if separator not in ("", " "):
        check_shape(0, QUOTED.sub("", line).count(separator))


def _reader(lines: Iterable[str], separator: str, sample: str, strict: bool) -> Iterator[list[str]]:
    if separator == " ":
        lines = (line.replace("\t", " ").strip(" \r\n") + "\n" for line in lines)
    # Spaces after a separator belong to the cell, unless they lead up to its opening quote.
    padded = separator == " " or bool(
        re.search(f'{re.escape(separator)} +"[^"]', QUOTED.sub('"x"', sample))
    )
    return csv.reader(lines, delimiter=separator or "\x1f", skipinitialspace=padded, strict=strict)


def _records(text: str, separator: str, notices: list[str], strict: bool) -> Iterator[list[str]]:
    """Sloppy quoting is forgiven within a line, but may not swallow the lines below it."""
    lines = _lines(text if strict else text + "\n\n", separator)
    reader = _reader(lines, separator, text[:SAMPLE_CHARACTERS], strict)
    number = 0
    try:
        for number, record in enumerate(reader, 1):
            if not notices and reader.line_num > number:  # type: ignore[attr-defined]
                if not strict:
                    raise _open_quote(number)
                notices.append(
                    f"A quoted cell in row {number} runs over several lines. "
                    "Such lines count as one row, as in a spreadsheet."
                )
            yield record
    except csv.Error as error:
        if strict:
            raise
        raise _open_quote(number + 1) from error


def _open_quote(row: int) -> TableError:
    return TableError(
        f"A quotation mark in row {row} is not closed properly, so the file may be cut off. "
        "Correct that row or save the file again."
    )


@dataclass(frozen=True)
class _Split:
    """How well one separator explains a sample."""

    separator: str
    rows: list[list[str]]
    width: int
    regular: float
    """Share of the rows that have the usual width."""
    numeric: float
    """Share of the cells that are numbers, in those rows."""


def _try_split(lines: list[str], separator: str) -> _Split:
    rows = list(_reader(lines, separator, "".join(lines), strict=False))
    widths = Counter(map(len, rows))
    several = {width: count for width, count in widths.items() if width > 1 or not separator}
    width = max(several, key=lambda each: (several[each], each), default=0)
    usual = [row for row in rows if len(row) == width]
    half = SAMPLE_COLUMNS // 2
    cells = [cell for row in usual[-50:] for cell in row[:half] + row[half:][-half:] if cell]
    vectors = sum(bool(separator and re.fullmatch(VECTOR, cell[:9_999])) for cell in cells)
    numeric = (vectors + sum(unit_of(cell) is not None for cell in cells)) / max(len(cells), 1)
    # Titles above a short table are not held against it.
    first = next((i for i, row in enumerate(rows) if len(row) > 1), 0)
    plausible = len(rows) - first <= 2 * sum(several.values()) and (
        len(rows) < 3 or len(rows) - first > 1
    )
    return _Split(separator, rows, width if plausible else 0, len(usual) / len(rows), numeric)


def _guess_separator(sample: str) -> str:
    filled = (line for line in io.StringIO(sample, newline="") if line.strip())
    lines = list(islice(filled, SAMPLE_LINES))
    lines = [line for line in lines if not line.startswith(("# ", "##"))] or lines
    if not lines:
        return ","
    splits = [split for mark in "\t;|, " if (split := _try_split(lines, mark)).width]
    whole = _try_split(lines, "")
    if not splits:
        return ""
    best = splits[0]
    for split in splits[1:]:
        if _is_better(split, best):
            best = split
    return "" if _is_one_column(whole, best) else best.separator


def _is_better(split: _Split, best: _Split) -> bool:
    """Commas and spaces also occur inside numbers and names, so they have more to prove."""
    if split.separator == " " and split.regular < 0.5 and best.separator != ",":
        return False
    if split.numeric == best.numeric == 0:
        return split.separator != " " and split.regular > best.regular
    if split.numeric <= best.numeric:
        return split.regular > best.regular + 0.5 and split.numeric > 0
    if best.numeric == 0:
        # Answers in words have a number here and there.
        return split.regular > best.regular - 0.2
    return split.regular > best.regular or (split.regular == best.regular and best.separator == ",")


def _is_one_column(whole: _Split, split: _Split) -> bool:
    """Whether lines such as "1,5" or "12 kg" are single numbers rather than two cells."""
    if split.separator not in ", " or whole.numeric <= 0.5:
        return False
    lines = [row[0] for row in whole.rows if row]
    first = next(i for i, line in enumerate(lines) if unit_of(line) is not None)
    if first > 0:
        return len(split.rows[min(first, len(split.rows)) - 1]) < split.width
    return split.regular < 1 or any(re.search(r"[, ]0\d|[^\d\s.,+eE-]", line) for line in lines)
