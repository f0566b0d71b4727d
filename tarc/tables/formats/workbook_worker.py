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
SAMPLE_ROWS = 200
LONGEST_ANSWER = 30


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


def amount_of_data(sheet: calamine.CalamineSheet) -> float:
    """About how many numbers it has. Short words may be answers, so they count for a little."""
    rows = sheet.to_python(nrows=SAMPLE_ROWS)
    texts = [cell_text(cell) for row in rows for cell in row if cell != ""]
    weights = (1 if text[-1:].isdigit() else 0.2 * (len(text) < LONGEST_ANSWER) for text in texts)
    return sum(weights) * sheet.height / max(len(rows), 1)


def read(content: bytes, wanted: str | None, max_cells: int, max_bytes: int) -> dict[str, Any]:
    book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = [s for s in book.sheets_metadata if s.typ == calamine.SheetTypeEnum.WorkSheet]
    result: dict[str, Any] = {"sheets": [sheet.name for sheet in sheets]}
    best, most = None, (False, -1.0)
    for entry in [entry for entry in sheets if wanted in (None, entry.name)]:
        visible = entry.visible == calamine.SheetVisibleEnum.Visible
        sheet = book.get_sheet_by_name(entry.name)
        if sheet.height * sheet.width > max_cells:
            return result | {"sheet": entry.name, "too_large": True}
        amount = amount_of_data(sheet)
        # A hidden sheet is read only if the visible ones have next to nothing.
        if (merit := (visible and amount > 3, amount)) > most:
            best, most = sheet, merit
    if best is None:
        return result
    chosen = best.to_python()
    result |= {"sheet": best.name, "top": best.start[0] if best.start else 0}
    text = [[cell_text(cell) for cell in row] for row in chosen]
    if sum(len(cell) for row in text for cell in row) > max_bytes:
        return result | {"too_large": True}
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
