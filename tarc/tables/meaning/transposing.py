"""Turn a table whose points are its columns, as the samples of a gene table are."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa

from tarc.tables.formats.cells import RawColumn, matches
from tarc.tables.limits import check_transposed
from tarc.tables.meaning.columns import read_columns
from tarc.tables.meaning.names import plain_name
from tarc.tables.meaning.roles import CONSTANT, DECLARED, MOSTLY_BLANK, SAMPLE_ROWS, guess_uses
from tarc.tables.model import Aside, Column, Role, Table, Use
from tarc.wording import counted, unique_names

DESCRIBING_ROLES = (Role.IDENTIFIER, Role.DATE)
GENES = re.compile(r"^(?:genes?(?: ?id)?|probe|id ref)\b")
FEWEST_SAMPLES, MANY_GENES = 6, 500
GENE_PLACES = ("chr", "chrom", "chromosome", "start", "end", "strand", "length")


def with_transposing_hint(table: Table) -> Table:
    """Genes are many rows of codes, each at much the same level in every sample."""
    samples = [c for c in table.columns if table.uses[c.name].role is Role.FEATURE]
    if len(samples) < FEWEST_SAMPLES or table.columns[0] in samples or table.distances is not None:
        return table
    rows = np.flatnonzero(table.is_point)[:SAMPLE_ROWS]
    likely = Aside.ANNOTATION in table.set_aside or GENES.search(plain_name(table.columns[0]))
    if not likely and len(rows) >= MANY_GENES:
        coded = matches(table.columns[0].text.take(rows), r"\S*[A-Za-z]\S*").mean() > 0.9
        values = np.nan_to_num(np.column_stack([c.numbers[rows] for c in samples[:50]]))
        ranks = values.ravel().argsort().argsort().reshape(values.shape)
        between_rows, between_columns = (ranks.mean(axis=axis).var() for axis in (1, 0))
        likely = coded and between_rows > max(ranks.var() / 2, 20 * between_columns)
    hint = (
        f"The rows are clustered. If they are genes or the like, and the {len(samples):,} columns "
        "are the samples to cluster, transpose the table."
    )
    return replace(table, notices=(*table.notices, hint)) if likely else table


def transposed(table: Table) -> Table:
    """The numbers are kept as they were read, so that tens of thousands of rows turn quickly."""
    check_transposed(table.n_rows)
    first = table.columns[0]
    placed = {c.name for c in table.columns if plain_name(c) in GENE_PLACES}
    is_point = {
        c.name: c.is_numeric
        and table.uses[c.name].role not in DESCRIBING_ROLES
        and (c.name not in placed or len(placed) < 3)
        for c in table.columns
    }
    naming = None if is_point[first.name] or len(table.columns) == 1 else first
    old = [column for column in table.columns if column is not naming]
    not_data = np.array([not is_point[column.name] for column in old])
    points, n = np.flatnonzero(~not_data), len(old)
    typed = naming.text.to_pylist() if naming else [f"row {i}" for i in table.row_numbers]
    headings = ["name", *typed]
    names = unique_names(headings)

    order = np.arange(n * table.n_rows).reshape(n, -1).T.ravel()
    cells = pa.concat_arrays([column.text for column in old]).take(order)
    numbers = np.column_stack([column.numbers for column in old])
    missing = np.column_stack([column.missing for column in old])
    own_names = pa.array([column.name for column in old])
    columns = [Column(names[0], headings[0], own_names, np.full(n, np.nan), np.zeros(n, bool))]
    uses = {names[0]: Use(Role.IDENTIFIER, "it has the names of the file's columns")}
    row_numbers = np.arange(n) + 2
    reasons = {row: reason for reason, rows in table.set_aside.items() for row in rows.tolist()}
    for i, (name, heading) in enumerate(zip(names[1:], typed, strict=True)):
        column = Column(name, heading, cells.slice(i * n, n), numbers[i], missing[i])
        if reasons.get(i) is Aside.TOTAL:
            uses[name] = Use(Role.TEXT, Aside.TOTAL)
        elif i in reasons:
            (column,), _, _ = read_columns(
                [RawColumn(heading, column.cells)], row_numbers, ".", None
            )
            column = replace(column, name=name)
            uses[name] = guess_uses((column,), points)[name]
            if uses[name].role is Role.FEATURE:
                uses[name] = Use(Role.UNUSED, DECLARED[Role.UNUSED])
        else:
            uses[name] = _use(numbers[i, points])
        columns.append(column)
    notice = (
        f"Transposed: the file's {counted(len(points), 'column')} of numbers are the rows, and its "
        "rows are the columns."
    )
    return replace(
        table,
        columns=tuple(columns),
        uses=uses,
        row_numbers=row_numbers,
        options=replace(table.options, transpose=True),
        set_aside={Aside.ANNOTATION: np.flatnonzero(not_data)} if not_data.any() else {},
        header_rows=(),
        skipped={},
        hidden=(),
        notices=(*table.notices, notice),
    )


def _use(values: np.ndarray) -> Use:
    known = values[~np.isnan(values)]
    if 2 * len(known) <= len(values):
        return MOSTLY_BLANK
    return CONSTANT if known.min() == known.max() else Use(Role.FEATURE, "it holds numbers")
