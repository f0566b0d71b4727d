"""Any table in any dialect reads back equal, and any bytes give a table or a refusal."""

import csv
import gzip
import io
import json
from functools import cache

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tarc.tables import (
    Choices,
    ReadOptions,
    TableError,
    labelled_csv,
    labelled_excel,
    read_table,
    select_data,
)

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def seeded(examples):
    return settings(
        max_examples=examples,
        derandomize=True,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )


NAMES = (
    st.text("abcéßXY_ ()", max_size=6).map(lambda tail: f"v{tail}z").filter(lambda n: "  " not in n)
)
NOTES = st.text("abé ,;|\t\n\"'#", max_size=8).map(lambda tail: f"n{tail}z")
CENTS = st.integers(-(10**9), 10**9).map(lambda cents: cents / 100)
FLOATS = st.floats(allow_nan=False, allow_infinity=False)


@st.composite
def frames(draw, values=CENTS):
    names = draw(st.lists(NAMES, min_size=1, max_size=4, unique=True))
    rows = st.lists(values, min_size=len(names), max_size=len(names))
    frame = pd.DataFrame(draw(st.lists(rows, min_size=3, max_size=10)), columns=names)
    if draw(st.booleans()):
        frame["note"] = draw(st.lists(NOTES, min_size=len(frame), max_size=len(frame)))
    return frame


def assert_reads_back(content, frame, named=True):
    table = read_table(content, "t")
    assert len(table.columns) == frame.shape[1]
    for column, (name, values) in zip(table.columns, frame.items(), strict=True):
        assert column.heading == (name if named else None)
        read = column.text.to_pylist() if name == "note" else column.numbers.tolist()
        assert read == values.tolist()
    assert not table.not_data.any()
    return table


@seeded(300)
@given(
    frame=frames(),
    separator=st.sampled_from(",;\t|"),
    marks=st.sampled_from(
        [("", "."), ("", ","), (",", "."), (".", ","), ("\u00a0", ","), ("'", ".")]
    ),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    newline=st.sampled_from(["\n", "\r\n"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
    title=st.sampled_from(["", "Survey\n\n", "# by me, today\n"]),
    pack=st.sampled_from([bytes, gzip.compress]),
)
def test_delimited_text(frame, separator, marks, quoting, newline, encoding, title, pack):
    spelling = str.maketrans({",": marks[0], ".": marks[1]})
    typed = frame.map(lambda c: c if isinstance(c, str) else f"{c:,.2f}".translate(spelling))
    text = typed.to_csv(index=False, sep=separator, quoting=quoting, lineterminator=newline)
    table = assert_reads_back(pack((title + text).encode(encoding)), frame)
    selection = select_data(table, Choices((frame.columns[0],), keep_totals=True))
    exported = labelled_csv(selection, selection.rows).decode()
    rows = [row[:-1] for row in csv.reader(io.StringIO(exported, newline=""))]
    assert rows == [list(typed.columns), *typed.to_numpy().tolist()]


def as_arff(frame):
    kinds = [f"@attribute '{n}' {'string' if n == 'note' else 'real'}" for n in frame.columns]
    rows = [
        ",".join(json.dumps(c, ensure_ascii=False) for c in row)
        for row in frame.to_numpy().tolist()
    ]
    return "\n".join(["@relation r", *kinds, "@data", *rows]).encode()


def as_excel(frame):
    out = io.BytesIO()
    frame.to_excel(out, index=False)
    return out.getvalue()


def as_npy(frame):
    out = io.BytesIO()
    np.save(out, frame.to_records(index=False, column_dtypes={"note": "U12"}))
    return out.getvalue()


WRITERS = {
    "csv": lambda frame: frame.to_csv(index=False).encode(),
    "json": lambda frame: json.dumps(frame.to_dict("records")).encode(),
    "parquet": lambda frame: frame.to_parquet(),
    "arff": as_arff,
    "npy": as_npy,
}


@pytest.mark.parametrize("kind", WRITERS)
@seeded(40)
@given(frame=frames(FLOATS))
def test_every_float_survives(kind, frame):
    assert_reads_back(WRITERS[kind](frame), frame)


@seeded(40)
@given(frame=frames(), gap=st.sampled_from([" ", "   ", " \t"]))
def test_whitespace_without_a_header(frame, gap):
    frame = frame.drop(columns="note", errors="ignore")
    text = "".join("  " + gap.join(f"{v:.6e}" for v in row) + "\n" for row in frame.to_numpy())
    assert_reads_back(text.encode(), frame.map(lambda v: float(f"{v:.6e}")), named=False)


@seeded(8)
@given(frame=frames())
def test_excel(frame):
    assert_reads_back(as_excel(frame), frame)


def assert_table_or_refusal(content, options=None):
    try:
        table = read_table(content, "t", options or ReadOptions())
        selection = select_data(table, Choices(missing="impute" if len(content) % 2 else None))
    except TableError as refusal:
        assert len(str(refusal).splitlines()) == 1
        return
    assert selection.dataset.points.size
    assert np.isfinite(selection.dataset.points).all()
    assert len(table.preview(table.n_rows)) == table.n_rows
    assert labelled_csv(selection, selection.rows).decode()
    assert labelled_excel(selection, selection.rows).startswith(b"PK")


PIECES = [*'0123,,;\t|  \n\n\n\r"".-#()%$[]{}:\'eé\0', "1.5", "1,234", "x", "NA", "Total", "1e308"]
OPTIONS = st.builds(
    ReadOptions,
    separator=st.sampled_from([None, ",", " ", "", "\\"]),
    decimal=st.sampled_from([None, ","]),
    header_row=st.sampled_from([None, 0, 2]),
)
JSON_VALUES = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.sampled_from(["", "a", "\ud800"]),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["a", "0", "columns", "\ud800"]), inner)
    ),
)


@seeded(200)
@given(st.binary(max_size=200) | JSON_VALUES.map(lambda value: json.dumps(value).encode()))
def test_arbitrary_bytes(content):
    assert_table_or_refusal(content)


@seeded(400)
@given(st.lists(st.sampled_from(PIECES), min_size=4, max_size=60), st.none() | OPTIONS)
def test_arbitrary_text(pieces, options):
    assert_table_or_refusal("".join(pieces).encode(), options)


@cache
def sound_file(kind):
    frame = pd.DataFrame({"x": [1.5, 2.5, 4.0], "y": [3, 1, 2], "note": ["a", "b", "a"]})
    return (WRITERS | {"excel": as_excel})[kind](frame)


def test_no_damaged_parquet_footer_aborts_the_process():
    content = pd.DataFrame({"x": [1.5, 2.5]}).to_parquet()
    for at in range(content.index(b"pandas")):
        assert_table_or_refusal(content[:at] + b"\0" + content[at + 1 :])


@pytest.mark.parametrize("kind", [*WRITERS, "excel"])
@seeded(30)
@given(place=st.floats(0, 1), patch=st.binary(min_size=1, max_size=3), cut=st.booleans())
def test_damaged_files(kind, place, patch, cut):
    content = sound_file(kind)
    at = int(place * len(content))
    assert_table_or_refusal(content[:at] + (b"" if cut else patch + content[at + len(patch) :]))
