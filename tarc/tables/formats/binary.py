"""Parquet and NumPy files, whose columns already have types."""

import io
import math
import tokenize
import warnings

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from numpy.lib import format as npy

from tarc.tables.errors import TableError, damaged
from tarc.tables.formats.cells import RawColumn, RawTable
from tarc.tables.limits import check_bytes, check_shape
from tarc.tables.model import Role
from tarc.wording import names_listed

BATCH_ROWS = 4_096
SMALL_BATCH_ROWS = 128


def read_parquet(content: bytes) -> RawTable:
    try:
        texts = _check_metadata(pq.read_metadata(pa.BufferReader(content)))
        try:
            # Repeated text stays packed until its full size is known.
            return _read_batches(content, BATCH_ROWS, packed=texts)
        except OSError:
            # Delta encodings cannot be read that way, so they are unpacked a little at a time.
            return _read_batches(content, SMALL_BATCH_ROWS, packed=None)
    except (TableError, MemoryError):
        raise
    except (pa.ArrowException, OSError, ValueError, KeyError, OverflowError) as error:
        raise damaged("Parquet") from error


def _read_batches(content: bytes, batch_rows: int, packed: list[int] | None) -> RawTable:
    file = pq.ParquetFile(pa.BufferReader(content), read_dictionary=packed)
    schema = file.schema_arrow
    flat = [field for field in schema if not _is_nested(field.type)]
    nested = [field.name for field in schema if _is_nested(field.type)]
    batches, rows, size = [], 0, 0
    for batch in file.iter_batches(batch_rows, columns=[f.name for f in flat] if nested else None):
        batch.validate(full=True)
        rows += batch.num_rows
        size += sum(map(_unpacked_size, batch.columns))
        check_shape(rows, batch.num_columns)
        check_bytes(size)
        batches.append([_plain_cells(cells) for cells in batch.columns])
    parts = zip(flat, zip(*batches, strict=True), strict=True) if batches else ()
    table = RawTable.of(
        [
            RawColumn(field.name, pa.concat_arrays(cells), declared=_declared_role(field.type))
            for field, cells in parts
        ]
    )
    if nested:
        table.notices.append(
            f"Lists and records cannot be read or exported: {names_listed(nested)}."
        )
    return table


def _is_nested(kind: pa.DataType) -> bool:
    return pa.types.is_nested(getattr(kind, "storage_type", kind))


def _check_metadata(metadata: pq.FileMetaData) -> list[int]:
    """Refuse what is declared too large, and list the columns of text."""
    check_shape(metadata.num_rows, metadata.num_columns)
    leaves = [metadata.schema.column(i) for i in range(metadata.num_columns)]
    check_bytes(metadata.num_rows * sum(max(leaf.length or 0, 0) for leaf in leaves))
    # Not summed by column chunk: pyarrow aborts the process on a damaged chunk's metadata.
    check_bytes(sum(metadata.row_group(i).total_byte_size for i in range(metadata.num_row_groups)))
    return [i for i, leaf in enumerate(leaves) if leaf.physical_type == "BYTE_ARRAY"]


def _unpacked_size(cells: pa.Array) -> int:
    if not pa.types.is_dictionary(cells.type):
        return cells.nbytes
    if pa.types.is_primitive(cells.type.value_type):
        return 8 * len(cells)
    return pc.sum(pc.binary_length(cells.dictionary).take(cells.indices)).as_py() or 0


def _declared_role(kind: pa.DataType) -> Role | None:
    return Role.DATE if pa.types.is_temporal(kind) else None


def _plain_cells(cells: pa.Array) -> pa.Array:
    """Integers and floats as they are, and anything else as text."""
    if pa.types.is_dictionary(cells.type):
        cells = cells.dictionary_decode()
    if pa.types.is_float16(cells.type):
        return cells.cast(pa.float32())
    if pa.types.is_integer(cells.type) or pa.types.is_floating(cells.type):
        return cells
    try:
        return cells.cast(pa.string())
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        return pa.array(["" if c is None else str(c) for c in cells.to_pylist()], pa.string())


def read_npy(content: bytes) -> RawTable:
    shape, fortran_order, dtype, offset = _npy_header(content)
    fields = [dtype[name] for name in dtype.names] if dtype.names else [dtype]
    if dtype.hasobject:
        raise TableError(
            "This array holds pickled objects, which could run code. Save it as plain numbers."
        )
    if any(field.kind not in "biufUSM" or not field.itemsize for field in fields):
        raise TableError("This array does not hold real numbers. Save it as plain numbers.")
    if len(shape) not in ((1,) if dtype.names else (1, 2)) or min(shape) < 0:
        raise TableError(f"This array has shape {shape}. Save it with one row for each point.")
    check_shape(shape[0], math.prod(shape[1:]) * len(fields))
    if len(content) - offset < math.prod(shape) * dtype.itemsize:
        raise damaged("NumPy")
    if not math.prod(shape):
        return RawTable.of([])
    array = np.frombuffer(content, dtype, math.prod(shape), offset)
    if dtype.names:
        return RawTable.of([_npy_column(name, array[name]) for name in dtype.names])
    array = array.reshape((shape[0], -1), order="F" if fortran_order else "C")
    return RawTable.of([_npy_column(None, values) for values in array.T])


def _npy_header(content: bytes) -> tuple[tuple[int, ...], bool, np.dtype, int]:
    stream = io.BytesIO(content)
    try:
        first_version = npy.read_magic(stream) == (1, 0)
        read = npy.read_array_header_1_0 if first_version else npy.read_array_header_2_0
        with warnings.catch_warnings(action="ignore"):
            return *read(stream), stream.tell()
    except (ValueError, TypeError, SyntaxError, OverflowError, tokenize.TokenError) as error:
        raise damaged("NumPy") from error


def _npy_column(heading: str | None, values: np.ndarray) -> RawColumn:
    kind = values.dtype.kind
    try:
        if kind in "USM":
            cells = pa.array(values.astype(str).tolist(), pa.string())
            cells.validate(full=True)
        elif kind == "b" or values.dtype.itemsize > 8:
            cells = pa.array(values.astype(np.float64))
        else:
            cells = _plain_cells(pa.array(values.astype(values.dtype.newbyteorder("="))))
    except (ValueError, SystemError) as error:
        raise damaged("NumPy") from error
    return RawColumn(heading, cells, declared=Role.DATE if kind == "M" else None)
