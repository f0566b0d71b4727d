"""Read one sheet of the workbook on standard input, and print it as JSON.

This runs as a process of its own and imports nothing of the project. The parser allocates the
whole rectangle that a sheet spans, and aborts its process when it cannot.
"""

import contextlib
import datetime
import io
import json
import re
import sys
from typing import Any

import python_calamine as calamine

MEMORY_CAP = 1536 * 2**20
FEWEST_NUMERIC_ROWS = 3


def cap_memory() -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        # Refused when a lower cap is already in force.
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))


def is_number(cell: Any) -> bool:
    return type(cell) in (int, float)


def cell_text(cell: Any) -> str:
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    if isinstance(cell, datetime.datetime):
        return cell.isoformat(" ")
    return str(cell)


def has_data(rows: list[list[Any]]) -> bool:
    numeric = (any(is_number(c) or cell_text(c)[-1:].isdigit() for c in row) for row in rows[:200])
    return sum(numeric) >= FEWEST_NUMERIC_ROWS


def read(content: bytes, wanted: str | None, max_cells: int, max_bytes: int) -> dict[str, Any]:
    book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = [s for s in book.sheets_metadata if s.typ == calamine.SheetTypeEnum.WorkSheet]
    result: dict[str, Any] = {"sheets": [sheet.name for sheet in sheets]}
    sheets.sort(key=lambda sheet: sheet.visible != calamine.SheetVisibleEnum.Visible)
    chosen: list[list[Any]] = []
    for name in [sheet.name for sheet in sheets if wanted in (None, sheet.name)]:
        sheet = book.get_sheet_by_name(name)
        top = sheet.start[0] if sheet.start else 0
        if sheet.height * sheet.width > max_cells:
            return {"too_large": True}
        rows = sheet.to_python()
        # A cover sheet is passed over, unless nothing better follows.
        if not chosen or has_data(rows):
            chosen = rows
            result |= {"sheet": name, "top": top}
        if has_data(rows):
            break
    text = [[cell_text(cell) for cell in row] for row in chosen]
    if sum(len(cell) for row in text for cell in row) > max_bytes:
        return {"too_large": True}
    stored = "".join("01"[is_number(cell)] for row in chosen for cell in row)
    return result | {"rows": text, "stored": stored}


if __name__ == "__main__":
    cap_memory()
    try:
        answer = read(sys.stdin.buffer.read(), *json.loads(sys.argv[1]))
    except calamine.PasswordError:
        answer = {"locked": True}
    except calamine.CalamineError as error:
        answer = {
            "too_large"
            if re.search("allocat|too (?:large|many)|limit", str(error))
            else "damaged": True
        }
    sys.stdout.buffer.write(json.dumps(answer, ensure_ascii=False).encode())
