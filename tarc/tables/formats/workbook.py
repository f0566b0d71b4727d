"""Excel and OpenDocument workbooks."""

import io
import json
import subprocess
import sys
import zipfile
import zlib
from itertools import chain, repeat
from pathlib import Path
from typing import Any

import numpy as np

from tarc.tables.errors import TableError, damaged
from tarc.tables.formats.cells import RaggedRows
from tarc.tables.limits import MAX_BOXED_CELLS, MAX_BYTES, check_bytes
from tarc.wording import names_listed, quoted

WORKER = Path(__file__).with_name("workbook_worker.py")
PATIENCE_SECONDS = 180
WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}


def read_sheet(content: bytes, sheet: str | None) -> tuple[RaggedRows, str, tuple[str, ...]]:
    """The cells of one sheet, its name, and the names of all the sheets."""
    if content.startswith(b"PK"):
        _check_archive(content)
    answer = _ask_worker(content, sheet)
    if "locked" in answer:
        raise TableError("This workbook has a password. Save a copy without one.")
    if "too_large" in answer:
        raise _too_large()
    if not answer.get("sheets"):
        raise damaged("Excel")
    sheets = tuple(answer["sheets"])
    choices = {name: name for name in sheets}
    if "sheet" not in answer:
        message = (
            f"No sheet is called {quoted(sheet)}. The workbook has {names_listed(sheets, 12)}."
        )
        raise TableError(message, "sheet", choices)
    if not answer["rows"]:
        raise TableError(f"The sheet {quoted(answer['sheet'])} is empty.", "sheet", choices)
    stored = np.frombuffer(answer["stored"].encode(), dtype=np.uint8) == ord("1")
    grid = RaggedRows.of(chain(repeat([], answer["top"]), answer["rows"]), stored)
    return grid, answer["sheet"], sheets


def _check_archive(content: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = archive.infolist()
            check_bytes(sum(member.file_size for member in members))
            if WORKBOOK_PARTS.isdisjoint(archive.namelist()):
                raise TableError("This archive is not a workbook. Unpack it and choose the table.")
            # A member that understates its size fails its checksum.
            sound = all(m.compress_type in (0, 8) for m in members) and archive.testzip() is None
    except TableError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise damaged("Excel") from error
    if not sound:
        raise damaged("Excel")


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
