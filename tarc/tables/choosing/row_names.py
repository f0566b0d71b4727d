"""Choose the column that says best which row is which."""

import hashlib
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tarc.tables.formats.cells import matches
from tarc.tables.meaning.roles import plain_name, sample_text
from tarc.tables.model import Column, Role, Table, Use

NAMING_ROLES = (Role.IDENTIFIER, Role.TEXT, Role.DATE)
NAMING_HEADING = re.compile(r"(?:.* )?(?:name|names|title|symbol|country|city|place|nom|nombre)")
LONGEST_NAME = 80


class RowNames(Sequence[str]):
    """A column's cells at some rows. A name costs nothing until it is asked for."""

    def __init__(self, table: Table, column: Column, rows: np.ndarray) -> None:
        self.heading = column.name
        self._cells, self._row_numbers, self._rows = column.cells, table.row_numbers, rows

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, index: Any) -> Any:
        """One name, or a list of them for a slice or an array of positions."""
        rows = np.atleast_1d(self._rows[index])
        cells = self._cells.take(rows).cast(pa.string()).fill_null("").to_pylist()
        numbers = self._row_numbers[rows]
        names = [cell.strip() or f"row {n}" for cell, n in zip(cells, numbers, strict=True)]
        return names[0] if isinstance(index, int | np.integer) else names

    def __repr__(self) -> str:
        digest = hashlib.sha256(self._row_numbers[self._rows].tobytes())
        for buffer in filter(None, self._cells.buffers()):
            digest.update(buffer)
        return f"RowNames({digest.hexdigest()})"


def name_rows(table: Table, uses: Mapping[str, Use], rows: np.ndarray) -> Sequence[str] | None:
    candidates = [c for c in table.columns if uses[c.name].role in NAMING_ROLES]
    merits = [_merit(column, uses[column.name].role, rows) for column in candidates[:20]]
    if not any(merits):
        return None
    return RowNames(table, candidates[merits.index(max(merits))], rows)


def _merit(column: Column, role: Role, rows: np.ndarray) -> tuple[bool, ...]:
    """Words beat codes, and codes beat dates. Empty if the cells do not tell the rows apart."""
    text = sample_text(column, rows).fill_null("")
    distinct = pc.count_distinct(text).as_py() / len(text)
    titled = bool(NAMING_HEADING.fullmatch(plain_name(column)))
    if distinct <= (0.5 if titled else 0.8) or pc.mean(pc.utf8_length(text)).as_py() > LONGEST_NAME:
        return ()
    worded = bool(matches(text, r"\D*\p{Ll}\D*").mean() > 0.5)
    return titled, role is not Role.DATE, worded, not column.is_numeric
