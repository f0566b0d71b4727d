"""Excel and OpenDocument workbooks."""

from collections.abc import Callable
from dataclasses import replace
from itertools import chain, repeat

import numpy as np

from tarc.tables.errors import TableError, damaged, no_such_sheet
from tarc.tables.formats.cells import RaggedRows, RawTable
from tarc.tables.formats.worker import ask_worker
from tarc.tables.limits import MAX_BOXED_CELLS
from tarc.tables.model import Role
from tarc.wording import counted, names_listed, rows_listed, unique_names


def read_workbook(
    content: bytes, sheet: str | None, lay_out: Callable[[RaggedRows], RawTable]
) -> RawTable:
    answer = ask_worker("Excel", content, MAX_BOXED_CELLS, sheet)
    if not (sheets := tuple(answer["sheets"])):
        raise damaged("Excel")
    if "sheet" not in answer:
        raise no_such_sheet(sheet, sheets)
    try:
        if not answer["rows"]:
            raise TableError("The sheet is empty.")
        stored = np.frombuffer(answer["stored"].encode(), dtype=np.uint8) == ord("1")
        table = lay_out(RaggedRows.of(chain(repeat([], answer["top"]), answer["rows"]), stored))
    except TableError as error:
        raise error.within(answer["sheet"], sheets) from None
    table.sheet, table.sheets, table.hidden = answer["sheet"], sheets, answer["hidden"]
    if len(hidden := np.intersect1d(table.row_numbers, np.array(table.hidden, int))):
        table.notices.append(
            f"The sheet hides {counted(len(hidden), 'row')}, read like the rest: "
            f"{rows_listed(hidden)}."
        )
    names = dict(enumerate(unique_names([column.heading or "" for column in table.columns])))
    merged = {i for last_row, i in answer["merged"] if last_row > table.row_numbers[0]}
    if filled := [name for i, name in names.items() if i in merged]:
        table.notices.append(f"Filled merged cells down in {names_listed(filled)}.")
    if unsaved := [i for i in answer["unsaved"] if i in names]:
        table.notices.append(
            f"Formulas in {names_listed([names[i] for i in unsaved])} have no saved values. "
            "To work them out, open the workbook in a spreadsheet and save it again."
        )
    for i in unsaved:
        if table.columns[i].cells.unique().to_pylist() == [""]:
            table.columns[i] = replace(table.columns[i], declared=Role.EMPTY)
    return table
