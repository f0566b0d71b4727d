"""Workbooks, Parquet, NumPy, ARFF and JSON."""

import datetime
import decimal
import io
import json

import numpy as np
import openpyxl
import pandas as pd
import pytest

from tarc.tables import ReadOptions, Role, TableError, read_table, select_data

POINTS = [[1.5, 2.5], [3.5, 0.5], [2.5, 4.5]]
FRAME = pd.DataFrame(POINTS, columns=["x", "y"])


def saved(write):
    out = io.BytesIO()
    write(out)
    return out.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return saved(book.save)


def select(content, **options):
    return select_data(read_table(content, "t", ReadOptions(**options)))


def test_sheets():
    content = workbook(
        Cover=[["About"], ["Year", 2026]], A=[["x", "y"], *POINTS], B=[["z"], [1], [5]]
    )
    guessed = select(content)
    assert (guessed.table.sheets, guessed.table.options.sheet) == (("Cover", "A", "B"), "A")
    assert guessed.dataset.points.tolist() == POINTS
    assert select(content, sheet="B").dataset.points.tolist() == [[1], [5]]
    with pytest.raises(TableError, match='No sheet is called "C"') as refusal:
        select(content, sheet="C")
    assert (refusal.value.option, list(refusal.value.choices)) == ("sheet", ["Cover", "A", "B"])


def test_stored_numbers_ignore_the_decimal_mark_of_text_cells():
    day = datetime.date(2024, 3, 1)
    rows = [[1.234, "2,5", day], [3.456, "0,5", day], [2.345, 4.125, day], [1.5, "oops", day]]
    selection = select(workbook(A=[[], [], [None, "x", "y", "on"], *([None, *r] for r in rows)]))
    assert selection.dataset.points.tolist() == [[1.234, 2.5], [3.456, 0.5], [2.345, 4.125]]
    assert selection.uses["on"].role is Role.DATE
    assert selection.table.options.header_row == 3
    assert '"oops" in row 7' in " ".join(selection.notices)


def test_a_cover_sheet_with_no_table_still_offers_the_other_sheets():
    with pytest.raises(TableError) as refusal:
        select(workbook(Cover=[["About"]], A=[["x"], [1], [5]]), sheet="Cover")
    assert (refusal.value.option, list(refusal.value.choices)) == ("sheet", ["Cover", "A"])


def test_parquet_types():
    frame = FRAME.assign(
        y=[decimal.Decimal(v) for v in ("2.500", "1.500", "4.500")],
        on=pd.date_range("2024-03-01", periods=3),
        label=pd.Categorical(["a", None, "a"]),
        flag=[True, False, True],
        blob=[b"\xff", b"a", None],
        nested=[[1], [2], []],
    ).set_axis([7, 3, 9])
    selection = select(saved(frame.to_parquet))
    assert selection.dataset.points.tolist() == [[1.5, 2.5], [3.5, 1.5], [2.5, 4.5]]
    assert selection.uses["on"].role is Role.DATE
    assert '"nested"' in selection.notices[0]


def test_parquet_with_delta_encoded_text():
    frame = FRAME.assign(note=["ab", "abc", "abd"])
    content = frame.to_parquet(use_dictionary=False, column_encoding={"note": "DELTA_BYTE_ARRAY"})
    assert read_table(content, "t").preview()["note"].tolist() == ["ab", "abc", "abd"]


@pytest.mark.parametrize(
    "array",
    [
        np.array(POINTS),
        np.asfortranarray(POINTS),
        np.array(POINTS, ">f4"),
        np.array(POINTS, "f2"),
        np.array(POINTS, str),
        FRAME.to_records(index=False),
    ],
)
def test_npy(array):
    assert select(saved(lambda out: np.save(out, array))).dataset.points.tolist() == POINTS


@pytest.mark.parametrize(
    ("array", "cause"),
    [
        (np.array([{}, []], dtype=object), "pickled"),
        (np.ones((2, 2, 2)), "shape"),
        (np.ones(3, complex), "real numbers"),
        (np.ones((0, 2)), "empty"),
    ],
)
def test_npy_refusals(array, cause):
    with pytest.raises(TableError, match=cause):
        select(saved(lambda out: np.save(out, array)))


def test_arff():
    selection = select(
        b"% about\n@RELATION r\n@attribute 'leaf x' real\n@attribute y NUMERIC\n"
        b"@attribute note string\n@attribute kind {1,2}\n\n@data\n"
        b"1.5,2.5,'it\\'s, so',2\n% aside\n?,1,a,1\n{0 3.5, 2 \"b\"}\n2.5, 4.5, c, 2\n"
    )
    assert selection.dataset.feature_names == ("leaf x", "y")
    assert selection.dataset.points.tolist() == [[1.5, 2.5], [3.5, 0], [2.5, 4.5]]
    assert selection.dataset.truth.tolist() == [1, 0, 1]
    assert selection.table.column("note").text[0].as_py() == "it's, so"
    assert 'row 11 ("leaf x")' in " ".join(selection.notices)


@pytest.mark.parametrize(
    "text",
    [
        *(FRAME.to_json(orient=o) for o in ("records", "columns", "split", "table")),
        FRAME.set_axis(list("abc")).to_json(orient="index"),
        FRAME.to_json(orient="records", lines=True),
        "// by column\n" + json.dumps(FRAME.to_dict("list")),
        json.dumps([["x", "y"], *POINTS]),
        json.dumps({"count": 3, "results": FRAME.to_dict("records")}),
        f"```json\n{FRAME.to_json(orient='records')}\n```\n",
        '[{"x": 1.5, "y": 2.5}, {"y": 0.5, "x": "3.5"}, {"x": 9}, {"x": 2.5, "y": 4.5}]',
    ],
)
def test_json(text):
    dataset = select(text.encode()).dataset
    assert (dataset.feature_names, dataset.points.tolist()) == (("x", "y"), POINTS)


def test_nested_json_is_flattened_and_numbers_stay_as_typed():
    table = read_table(b'[{"at": {"x": 1.50}, "n": [1, "a"]}, {"at": {"x": 2}}]', "t")
    assert table.preview().to_dict("list") == {"at.x": ["1.50", "2"], "n": ['[1, "a"]', ""]}
