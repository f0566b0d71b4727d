"""MATLAB's .mat files of versions 5 to 7.

SciPy's reader unpacks without a limit and can crash the process on a damaged file.
"""

import math
import struct
import zlib
from collections.abc import Iterator

import numpy as np

from tarc.tables.errors import TableError, damaged
from tarc.tables.limits import MAX_BYTES, check_bytes, check_cells

HEADER_BYTES = 128
MATRIX, COMPRESSED, UTF8 = 14, 15, 16
NUMBER_TYPES = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8"}
NUMBER_TYPES |= {12: "i8", 13: "u8", 17: "u2", 18: "u4"}
CELL, STRUCT, CHAR, SPARSE = 1, 2, 4, 5
NUMERIC_CLASSES = range(6, 16)
COMPLEX_FLAG = 0x800

Element = tuple[int, memoryview]


def matlab_arrays(content: bytes) -> dict[str, np.ndarray]:
    """Matrices and lists of names. The fields of a structure are called `name.field`."""
    if content.startswith(b"MATLAB 7.3"):
        raise TableError("This MATLAB file is of version 7.3. Save it again with '-v7'.")
    order = ">" if content[HEADER_BYTES - 2 : HEADER_BYTES] == b"MI" else "<"
    try:
        arrays = dict(_Parser(order).variables(memoryview(content)[HEADER_BYTES:]))
    except TableError:
        raise
    except (ValueError, LookupError, TypeError, RuntimeError, struct.error, zlib.error) as error:
        raise damaged("MATLAB") from error
    if not arrays:
        raise TableError(
            "This MATLAB file has no matrix of numbers. Save one, or save a table with writetable."
        )
    return arrays


class _Parser:
    def __init__(self, order: str) -> None:
        self.order = order
        self.unpacked_bytes = self.sparse_cells = 0

    def variables(self, data: memoryview) -> Iterator[tuple[str, np.ndarray]]:
        for kind, body in self.elements(data):
            if kind == COMPRESSED:
                plain = zlib.decompressobj().decompress(body, MAX_BYTES + 1 - self.unpacked_bytes)
                self.unpacked_bytes += len(plain)
                check_bytes(self.unpacked_bytes)
                kind, body = next(self.elements(memoryview(plain)))
            if kind == MATRIX:
                # The one variable without a name is MATLAB's own store of objects.
                yield from ((name, array) for name, array in self.matrix(body, "") if name)

    def elements(self, data: memoryview) -> Iterator[Element]:
        at = 0
        while at < len(data):
            kind, size = struct.unpack_from(f"{self.order}II", data, at)
            if kind >> 16:  # Up to four bytes share the tag.
                yield kind & 0xFFFF, data[at + 4 : at + 4 + (kind >> 16)]
                at += 8
                continue
            if not kind or at + 8 + size > len(data):
                raise ValueError("Cut off")
            yield kind, data[at + 8 : at + 8 + size]
            at += 8 + size + (0 if kind == COMPRESSED else -size % 8)

    def numbers(self, element: Element) -> np.ndarray:
        return np.frombuffer(element[1], self.order + NUMBER_TYPES[element[0]])

    def matrix(self, body: memoryview, name: str) -> Iterator[tuple[str, np.ndarray]]:
        if not len(body):
            return
        parts = self.elements(body)
        flags = int(self.numbers(next(parts))[0])
        kind = flags & 0xFF
        if flags & COMPLEX_FLAG or kind not in (CELL, STRUCT, CHAR, SPARSE, *NUMERIC_CLASSES):
            return
        shape = tuple(map(int, self.numbers(next(parts))))
        name += bytes(next(parts)[1]).decode("latin-1")
        if min(shape) <= 0:
            return
        if kind in NUMERIC_CLASSES:
            yield name, self.numbers(next(parts)).reshape(shape, order="F")
        elif kind == SPARSE:
            yield name, self.dense(shape, *(self.numbers(next(parts)) for _ in range(3)))
        elif kind == CHAR:
            yield name, self.lines(next(parts), shape[0])
        elif kind == STRUCT and math.prod(shape) == 1:
            width, fields = int(self.numbers(next(parts))[0]), bytes(next(parts)[1])
            for at, (_, inner) in zip(range(0, len(fields), width), parts, strict=True):
                field = fields[at : at + width].rstrip(b"\0").decode("latin-1")
                yield from self.matrix(inner, f"{name}.{field}")
        elif kind == CELL and math.prod(shape) == max(shape):
            cells = [dict(self.matrix(inner, "")).get("", np.array([""])) for _, inner in parts]
            if all(cell.dtype.kind == "U" and cell.size == 1 for cell in cells):
                check_cells(len(cells) * max(cell.itemsize // 4 for cell in cells))
                yield name, np.concatenate(cells)

    def lines(self, element: Element, count: int) -> np.ndarray:
        if element[0] == UTF8:
            text = bytes(element[1]).decode(errors="replace")
        else:
            text = self.numbers(element).astype("<u2").tobytes().decode("utf-16-le", "replace")
        return np.array([text[i::count].strip() for i in range(min(count, len(text)))], str)

    def dense(
        self, shape: tuple[int, ...], rows: np.ndarray, starts: np.ndarray, values: np.ndarray
    ) -> np.ndarray:
        self.sparse_cells += math.prod(shape)
        check_cells(self.sparse_cells)
        places = np.arange(min(int(starts[-1]), len(rows)))
        matrix = np.zeros(shape, values.dtype)
        matrix[rows[places], np.searchsorted(starts, places, side="right") - 1] = values[places]
        return matrix
