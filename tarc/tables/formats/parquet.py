"""Parquet files, whose columns already have types."""

import json

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from tarc.tables.errors import TableError, damaged
from tarc.tables.formats.cells import RawColumn, RawTable
from tarc.tables.limits import check_bytes, check_shape
from tarc.tables.model import Role
from tarc.wording import names_listed

BATCH_ROWS = 4_096
SMALL_BATCH_ROWS = 128
TICKS_PER_SECOND = {"s": 1.0, "ms": 1e3, "us": 1e6, "ns": 1e9}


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
        batches.append(list(map(_cells_of, batch.columns, flat)))
    parts = zip(flat, zip(*batches, strict=True), strict=True) if batches else ()
    roles = _pandas_roles(schema)
    table = RawTable.of(
        [
            RawColumn(field.name, pa.concat_arrays(cells), declared=_declared_role(field, roles))
            for field, cells in parts
        ]
    )
    if nested:
        table.notices.append(
            f"Records and lists of text cannot be read or exported: {names_listed(nested)}."
        )
    return table


def _cells_of(cells: pa.Array, field: pa.Field) -> pa.Array:
    """A pandas Period is stored as a count of months or the like since 1970."""
    if (frequency := _period(field)) is None:
        return plain_cells(cells)
    counts = getattr(cells, "storage", cells).fill_null(pd.NaT.value).to_numpy()
    periods = pd.PeriodIndex.from_ordinals(counts, freq=frequency)
    return pa.array(
        periods.astype(str).tolist(), pa.string(), mask=periods.isna(), from_pandas=True
    )


def _period(field: pa.Field) -> str | None:
    """Arrow knows the type only once pandas has written or read one."""
    about = field.metadata or {}
    if about.get(b"ARROW:extension:name") == b"pandas.period":
        return json.loads(about[b"ARROW:extension:metadata"])["freq"]
    return getattr(field.type, "freq", None)


def _is_nested(kind: pa.DataType) -> bool:
    return pa.types.is_nested(getattr(kind, "storage_type", kind)) and not _is_vector(kind)


def _is_vector(kind: pa.DataType) -> bool:
    is_list = isinstance(kind, pa.ListType | pa.LargeListType | pa.FixedSizeListType)
    return is_list and (
        pa.types.is_floating(kind.value_type) or pa.types.is_integer(kind.value_type)
    )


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


def _pandas_roles(schema: pa.Schema) -> dict[str, Role]:
    """The index and the categoricals of the frame that was saved."""
    try:
        frame = json.loads(schema.metadata[b"pandas"])
        coded = [c["field_name"] for c in frame["columns"] if c["pandas_type"] == "categorical"]
        index = [name for name in frame["index_columns"] if isinstance(name, str)]
        return dict.fromkeys(coded, Role.CATEGORY) | dict.fromkeys(index, Role.IDENTIFIER)
    except (TypeError, KeyError, ValueError, RecursionError):
        return {}


def _declared_role(field: pa.Field, pandas_roles: dict[str, Role]) -> Role | None:
    is_date = pa.types.is_temporal(field.type) and not pa.types.is_duration(field.type)
    return Role.DATE if is_date or _period(field) else pandas_roles.get(field.name)


def plain_cells(cells: pa.Array) -> pa.Array:
    """Integers and floats as they are, and anything else as text."""
    if pa.types.is_dictionary(cells.type):
        cells = cells.dictionary_decode()
    if _is_vector(cells.type):
        items = pc.binary_join(cells.cast(pa.list_(pa.string())), ", ")
        return pc.binary_join_element_wise("[", items, "]", "")
    if pa.types.is_duration(cells.type):
        seconds = pc.divide(
            cells.cast(pa.int64()).cast(pa.float64(), safe=False), TICKS_PER_SECOND[cells.type.unit]
        )
        return pc.binary_join_element_wise(seconds.cast(pa.string()), "s", " ")
    if pa.types.is_float16(cells.type):
        return cells.cast(pa.float32())
    if pa.types.is_integer(cells.type) or pa.types.is_floating(cells.type):
        return cells
    try:
        return cells.cast(pa.string())
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        return pa.array(["" if c is None else str(c) for c in cells.to_pylist()], pa.string())
