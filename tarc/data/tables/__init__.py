"""Read tables as people save them, choose the points to cluster, and write the result.

table = read_table(content, "leaves.csv")    # the cells as typed, and every guess
selection = select_data(table)               # the data set, and what was left out
labelled_csv(selection, labels)
"""

from tarc.data.tables.decoding import ENCODINGS
from tarc.data.tables.errors import AmbiguousTableError, TableError
from tarc.data.tables.export import cluster_heading, csv_notices, frame_csv, labelled_csv
from tarc.data.tables.export_excel import check_fits_excel, labelled_excel
from tarc.data.tables.limits import MAX_BYTES, MAX_CELLS, MAX_COLUMNS, MAX_ROWS
from tarc.data.tables.model import (
    DECIMAL_MARKS,
    NO_HEADER,
    SEPARATORS,
    Column,
    ReadOptions,
    Role,
    Table,
    Use,
)
from tarc.data.tables.reading import read_table
from tarc.data.tables.selection import MISSING_CHOICES, NO_LABELS, Choices, Selection, select_data

__all__ = [
    "DECIMAL_MARKS",
    "ENCODINGS",
    "MAX_BYTES",
    "MAX_CELLS",
    "MAX_COLUMNS",
    "MAX_ROWS",
    "MISSING_CHOICES",
    "NO_HEADER",
    "NO_LABELS",
    "SEPARATORS",
    "AmbiguousTableError",
    "Choices",
    "Column",
    "ReadOptions",
    "Role",
    "Selection",
    "Table",
    "TableError",
    "Use",
    "check_fits_excel",
    "cluster_heading",
    "csv_notices",
    "frame_csv",
    "labelled_csv",
    "labelled_excel",
    "read_table",
    "select_data",
]
