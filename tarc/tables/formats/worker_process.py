"""Parse the file on standard input with a library, and print a line of JSON and any arrays.

This runs as a process of its own and imports nothing of the project. The libraries allocate
whatever a file declares, and may crash their process on a damaged one.
"""

import contextlib
import datetime
import io
import json
import math
import re
import sys
import zipfile
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree

Answer = dict[str, Any]
MEMORY_CAP = 1536 * 2**20
SAMPLE_ROWS = 200
LONGEST_ANSWER = 30
HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row\b(?=[^>]*\bhidden="(?:1|true)")[^>]*\br="(\d+)"')
UNSAVED_FORMULA = re.compile(
    rb'<c r="([A-Z]+)\d+"(?![^>]*t="str")[^>]*><f\b[^>]*>(?:[^<]*</f>)?(?:<v ?/>|<v></v>)?</c>'
)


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
        return repr(float(cell)).removesuffix(".0")
    if isinstance(cell, datetime.datetime):
        return cell.isoformat(" ")
    return str(cell)


def amount_of_data(sheet: Any) -> float:
    """About how many numbers it has. Short words may be answers, so they count for a little."""
    rows = sheet.to_python(nrows=SAMPLE_ROWS)
    texts = [cell_text(cell) for row in rows for cell in row if cell != ""]
    weights = (1 if text[-1:].isdigit() else 0.2 * (len(text) < LONGEST_ANSWER) for text in texts)
    return sum(weights) * sheet.height / max(len(rows), 1)


def sheet_markup(content: bytes, name: str) -> bytes:
    """Of an .xlsx file, for what calamine does not tell. Empty for other workbooks."""
    with contextlib.suppress(zipfile.BadZipFile, KeyError, StopIteration, ElementTree.ParseError):
        archive = zipfile.ZipFile(io.BytesIO(content))
        parts = ("xl/workbook.xml", "xl/_rels/workbook.xml.rels")
        book, links = (ElementTree.fromstring(archive.read(part)) for part in parts)
        entry = next(s for s in book.iterfind(".//{*}sheet") if s.get("name") == name)
        key = next(value for field, value in entry.items() if field.endswith("}id"))
        path = next(link.attrib["Target"] for link in links if link.get("Id") == key)
        return archive.read(path[1:] if path.startswith("/") else f"xl/{path}")
    return b""


def column_number(letters: bytes) -> int:
    return sum(26**place * (letter - 64) for place, letter in enumerate(letters[::-1])) - 1


def read_workbook(content: bytes, max_cells: int, max_bytes: int, wanted: str | None) -> Answer:
    import python_calamine as calamine

    book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = [s for s in book.sheets_metadata if s.typ == calamine.SheetTypeEnum.WorkSheet]
    result: Answer = {"sheets": [sheet.name for sheet in sheets]}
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
    top, left = best.start or (0, 0)
    merged = []
    for (first, column), (last, _) in best.merged_cell_ranges or ():
        if last > first >= top and 0 <= column - left < best.width:
            for row in chosen[first - top + 1 : last - top + 1]:
                row[column - left] = chosen[first - top][column - left]
            merged.append((last + 1, column - left))
    markup = sheet_markup(content, best.name)
    unsaved = {column_number(letters) - left for letters in UNSAVED_FORMULA.findall(markup)}
    hidden = list(map(int, HIDDEN_ROW.findall(markup)))
    result |= {"sheet": best.name, "top": top, "merged": merged}
    result |= {"hidden": hidden, "unsaved": sorted(unsaved)}
    text = [[cell_text(cell) for cell in row] for row in chosen]
    if sum(len(cell) for row in text for cell in row) > max_bytes:
        return result | {"too_large": True}
    stored = "".join("01"[is_number(cell)] for row in chosen for cell in row)
    return result | {"rows": text, "stored": stored}


def read_labelled(content: bytes, max_cells: int, max_bytes: int, kind: str) -> Answer:
    import pyreadstat

    read: Any = pyreadstat.read_sav if kind == "SPSS" else pyreadstat.read_dta
    _, about = read(io.BytesIO(content), metadataonly=True, output_format="dict")
    most_rows = max_cells // max(len(about.column_names), 1)
    if (about.number_rows or 0) > most_rows:
        return {"too_large": True}
    data, about = read(
        io.BytesIO(content), user_missing=True, row_limit=most_rows + 1, output_format="dict"
    )
    columns = [
        {
            "name": name,
            "question": about.column_names_to_labels.get(name) or "",
            "cells": ["" if cell is None or cell != cell else cell_text(cell) for cell in cells],
            "labels": {
                cell_text(code): label
                for code, label in about.variable_value_labels.get(name, {}).items()
            },
            "gaps": [(gap["lo"], gap["hi"]) for gap in about.missing_ranges.get(name, ())]
            + [(mark, mark) for mark in about.missing_user_values.get(name, ())],
            "ordered": about.variable_measure.get(name) == "ordinal",
        }
        for name, cells in data.items()
    ]
    size = sum(len(cell) for column in columns for cell in column["cells"])
    too_long = any(len(cells) > most_rows for cells in data.values())
    return {"too_large": True} if too_long or size > max_bytes else {"columns": columns}


def matlab_arrays(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    """Matrices and lists of names. The fields of a structure are called `name.field`."""
    import numpy as np

    if (
        not hasattr(value, "dtype")
        or name.startswith("__")
        or type(value).__name__ in ("MatlabOpaque", "MatlabFunction")
    ):
        return
    if value.dtype.names and value.size == 1:
        for field in value.dtype.names:
            yield from matlab_arrays(f"{name}.{field}", value[field].item())
    elif value.dtype.kind in "biufU":
        yield name, np.char.strip(value) if value.dtype.kind == "U" else value
    elif value.dtype.kind == "O" and value.size == max(value.shape):
        cells = list(value.flat)
        if all(cell.size == 0 or (cell.dtype.kind == "U" and cell.size == 1) for cell in cells):
            yield name, np.array([cell.item() if cell.size else "" for cell in cells])


def read_matrices(content: bytes, max_cells: int, max_bytes: int, kind: str) -> Answer:
    from scipy import io as files
    from scipy import sparse

    if kind == "MATLAB":
        variables = files.loadmat(io.BytesIO(content)).items()
        arrays = dict(found for variable in variables for found in matlab_arrays(*variable))
    else:
        read = files.mmread if kind == "Matrix Market" else sparse.load_npz
        arrays = {"matrix": read(io.BytesIO(content))}
    packed = [name for name, array in arrays.items() if sparse.issparse(array)]
    cells = sum(math.prod(arrays[name].shape) for name in packed)
    size = sum(array.nbytes for name, array in arrays.items() if name not in packed)
    if cells > max_cells or size > max_bytes:
        return {"too_large": True}
    # By way of coordinates, as only they are checked against the shape.
    return {"arrays": arrays | {name: arrays[name].tocoo().toarray() for name in packed}}


def answer_for(kind: str, max_cells: int, max_bytes: int, sheet: str | None) -> Answer:
    content = sys.stdin.buffer.read()
    try:
        if kind == "Excel":
            return read_workbook(content, max_cells, max_bytes, sheet)
        read = read_labelled if kind in ("SPSS", "Stata") else read_matrices
        return read(content, max_cells, max_bytes, kind)
    except ModuleNotFoundError as error:
        return {"absent": error.name}
    except Exception as error:
        if type(error).__name__ == "PasswordError":
            return {"locked": True}
        if re.search("(?i)memory|allocat|too (?:large|many|big)|limit", repr(error)):
            return {"too_large": True}
        raise


if __name__ == "__main__":
    cap_memory()
    answer = answer_for(*json.loads(sys.argv[1]))
    arrays = answer.pop("arrays", {})
    line = json.dumps(answer | {"arrays": list(arrays)}, ensure_ascii=False)
    sys.stdout.buffer.write(line.encode(errors="replace") + b"\n")
    for array in arrays.values():
        from numpy import save

        save(stream := io.BytesIO(), array)
        sys.stdout.buffer.write(stream.getbuffer())
