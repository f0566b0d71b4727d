"""Excel and OpenDocument workbooks."""

import json
import subprocess
import sys
from itertools import chain, repeat
from pathlib import Path
from typing import Any

import numpy as np

from tarc.tables.errors import TableError, damaged, no_such_sheet
from tarc.tables.formats.cells import RaggedRows
from tarc.tables.limits import MAX_BOXED_CELLS, MAX_BYTES

WORKER = Path(__file__).with_name("workbook_worker.py")
PATIENCE_SECONDS = 180


def read_sheet(content: bytes, sheet: str | None) -> tuple[RaggedRows, str, tuple[str, ...]]:
    """The cells of one sheet, its name, and the names of all the sheets."""
    answer = _ask_worker(content, sheet)
    if "locked" in answer:
        raise TableError("This workbook has a password. Save a copy without one.")
    sheets = tuple(answer.get("sheets", ()))
    if "too_large" in answer:
        raise _too_large().within(answer.get("sheet"), sheets)
    if not sheets:
        raise damaged("Excel")
    if "sheet" not in answer:
        raise no_such_sheet(sheet, sheets)
    if not answer["rows"]:
        raise TableError("The sheet is empty.").within(answer["sheet"], sheets)
    stored = np.frombuffer(answer["stored"].encode(), dtype=np.uint8) == ord("1")
    grid = RaggedRows.of(chain(repeat([], answer["top"]), answer["rows"]), stored)
    return grid, answer["sheet"], sheets


def _ask_worker(content: bytes, sheet: str | None) -> dict[str, Any]:
    command = [sys.executable, "-P", str(WORKER), json.dumps([sheet, MAX_BOXED_CELLS, MAX_BYTES])]
    try:
        done = subprocess.run(command, input=content, capture_output=True, timeout=PATIENCE_SECONDS)
    except subprocess.TimeoutExpired as error:
        raise _too_large() from error
    if done.returncode == 0:
        return json.loads(done.stdout)
    raise _too_large() if b"memory" in done.stderr.lower() else damaged("Excel")


def _too_large() -> TableError:
    return TableError(
        f"The sheet spans more than {MAX_BOXED_CELLS:,} cells or {MAX_BYTES // 2**20} MB. "
        "Delete any stray cells far from the table, or save it as CSV."
    )
