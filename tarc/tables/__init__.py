"""Read tables as people save them, choose the points to cluster, and write the result.

table = read_table(content, "leaves.csv")    # the cells as typed, and every guess
selection = select_data(table)               # the data set, and what was left out
check_result(selection, labels)              # signs that the reading made the clusters
labelled_csv(selection, labels)
"""

from tarc.tables.choosing.cautions import Caution, Remedy
from tarc.tables.choosing.checks import check_result
from tarc.tables.choosing.choices import (
    EVERY_COLUMN,
    MISSING_CHOICES,
    NO_LABELS,
    Choices,
    missing_code_text,
    parse_missing_code,
)
from tarc.tables.choosing.features import can_be_feature, may_convert
from tarc.tables.choosing.ordering import answers_of
from tarc.tables.choosing.selection import Selection, select_data
from tarc.tables.errors import AmbiguousTableError, TableError
from tarc.tables.export.excel import check_fits_excel, labelled_excel
from tarc.tables.export.text import csv_notices, frame_csv, labelled_csv, labelled_headings
from tarc.tables.formats.decoding import ENCODINGS
from tarc.tables.limits import MAX_BYTES, MAX_CELLS, MAX_COLUMNS, MAX_ROWS
from tarc.tables.model import (
    DECIMAL_MARKS,
    NO_HEADER,
    SEPARATORS,
    Aside,
    Column,
    ReadOptions,
    Role,
    Table,
    Use,
)
from tarc.tables.reading import read_table

__all__ = [
    "DECIMAL_MARKS",
    "ENCODINGS",
    "EVERY_COLUMN",
    "MAX_BYTES",
    "MAX_CELLS",
    "MAX_COLUMNS",
    "MAX_ROWS",
    "MISSING_CHOICES",
    "NO_HEADER",
    "NO_LABELS",
    "SEPARATORS",
    "AmbiguousTableError",
    "Aside",
    "Caution",
    "Choices",
    "Column",
    "ReadOptions",
    "Remedy",
    "Role",
    "Selection",
    "Table",
    "TableError",
    "Use",
    "answers_of",
    "can_be_feature",
    "check_fits_excel",
    "check_result",
    "csv_notices",
    "frame_csv",
    "labelled_csv",
    "labelled_excel",
    "labelled_headings",
    "may_convert",
    "missing_code_text",
    "parse_missing_code",
    "read_table",
    "select_data",
]
