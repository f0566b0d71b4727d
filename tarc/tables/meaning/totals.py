"""Find the rows that sum up the others: as points they would be far outliers."""

import numpy as np
import pyarrow as pa

from tarc.tables.formats.cells import matches
from tarc.tables.model import Column

TOTAL = (
    r"(?i)\s*(?:(?:grand |sub-? ?)?total(?:s|e|es)?|summe|gesamt|insgesamt|totaal|итого|合計|合计)"
    r"\s*:?\s*"
)
SUMMARY = (
    r"(?i)\s*(?:.*\btotals?\b.*|sum|all|overall|mean|average|avg|median|min|max|minimum|maximum"
    r"|count|sd|std|stdev|std\.? dev\.?|mittelwert|moyenne|media)\s*:?\s*"
)
LAST_ROWS = 8
FEWEST_SUMMED = 4


def find_totals(columns: tuple[Column, ...], is_data: np.ndarray) -> np.ndarray:
    totals = np.zeros(len(is_data), dtype=bool)
    worded = [c for c in columns if pa.types.is_string(c.cells.type) and c.words.any()][:2]
    for column in worded:
        totals |= matches(column.cells, TOTAL)
    totals &= is_data
    if 2 * totals.sum() > is_data.sum():
        totals[:] = False
    numeric = [column.numbers for column in columns if column.is_numeric][:50]
    rows = np.flatnonzero(is_data & ~totals)
    if totals.sum() == 1 and _is_ordinary(numeric, rows, int(totals.argmax())):
        totals[:] = False
    tail = rows[-LAST_ROWS:]
    named = np.zeros(len(tail), dtype=bool)
    for column in worded:
        named |= matches(column.cells.take(tail), SUMMARY)
    # "Max" may be a person and "average" a class, so the numbers must agree as well.
    footer = tail[np.flatnonzero(~named).max(initial=-1) + 1 :]
    body = rows[: len(rows) - len(footer)]
    if any(_sums_up(numeric, body, row, named=True) for row in footer):
        totals[footer] = True
    elif len(rows) > FEWEST_SUMMED and _sums_up(numeric, rows[:-1], rows[-1], named=False):
        totals[rows[-1]] = True
    return totals


def _is_ordinary(numeric: list[np.ndarray], rows: np.ndarray, row: int) -> bool:
    """Total is also a company: far from the table's ends, and the largest in nothing."""
    inside = len(rows) > 2 * LAST_ROWS and rows[LAST_ROWS] < row < rows[-LAST_ROWS]
    return bool(inside) and all((numbers[rows] > numbers[row]).any() for numbers in numeric)


def _sums_up(numeric: list[np.ndarray], body: np.ndarray, row: int, named: bool) -> bool:
    """Whether the row is the sum of the body in every column or, if named as such, its mean."""
    agreeing = 0
    for numbers in numeric:
        if np.isnan(numbers[row]):
            continue
        values = numbers[body]
        values = values[~np.isnan(values)]
        if len(values) < 2:
            return False
        with np.errstate(all="ignore"):
            is_sum = np.isclose(numbers[row], values.sum(), rtol=1e-2 if named else 1e-6, atol=0)
            is_mean = named and abs(numbers[row] - values.mean()) <= 0.02 * values.std()
        if not (is_sum or is_mean):
            return False
        # Centred or sparse columns agree by chance: a real sum stands clear of its terms.
        agreeing += named or abs(numbers[row]) / 2 > np.abs(values).max()
    return agreeing > 0
