"""Which columns and rows become points."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tarc.dataset import NO_CLASS
from tarc.tables import NO_LABELS, Choices, Role, TableError, read_table, select_data

FILES = Path(__file__).with_name("files")
SAMPLES = Path(__file__).parents[2] / "assets" / "samples"
CLEAN = pd.read_csv(FILES / "clean.csv")
ONE_TO_N = [7, 3, 11, 1, 9, 5, 12, 2, 8, 4, 10, 6]
SHUFFLED = [7, 3, 11, 1, 19, 5, 12, 2, 8, 4, 10, 6]


def table_of(source, **to_csv):
    text = source if isinstance(source, str) else source.to_csv(index=False, **to_csv)
    return read_table(text.encode(), "t")


def file(name):
    return read_table((FILES / name).read_bytes(), name)


@pytest.mark.parametrize(
    ("name", "values", "role"),
    [
        ("age", range(20, 32), Role.FEATURE),
        ("x", range(12), Role.FEATURE),
        ("income", [v * 1037 for v in SHUFFLED], Role.FEATURE),
        ("rank", SHUFFLED, Role.FEATURE),
        ("x", ONE_TO_N, Role.IDENTIFIER),
        ("Jahr", range(2001, 2013), Role.DATE),
        ("année", [2019, 2020, 2021] * 4, Role.DATE),
        ("smoker", [0, 1] * 6, Role.FEATURE),
        ("children", [0, 1, 2] * 4, Role.FEATURE),
        ("number of rooms", SHUFFLED, Role.FEATURE),
        ("class size", [20, 30] * 6, Role.FEATURE),
        ("pupils per class", [20, 30] * 6, Role.FEATURE),
        ("uv index", SHUFFLED, Role.FEATURE),
        ("NO", SHUFFLED, Role.FEATURE),
        ("acid", SHUFFLED, Role.FEATURE),
        ("target", [v + 0.5 for v in SHUFFLED], Role.FEATURE),
        ("year", [2000 + v for v in SHUFFLED], Role.DATE),
        ("Month", ONE_TO_N, Role.DATE),
        ("year built", [2000 + v for v in SHUFFLED], Role.FEATURE),
        ("collected", [45350 + 9 * v for v in SHUFFLED], Role.DATE),
        ("logged", [1_700_000_000 + 977 * v for v in SHUFFLED], Role.DATE),
        ("salary", [45_000 + 100 * v for v in SHUFFLED], Role.FEATURE),
        ("salary", [37_000 + 1_111 * v for v in SHUFFLED], Role.FEATURE),
        ("mass (g)", [45350 + 9 * v for v in SHUFFLED], Role.FEATURE),
        ("MPG.city", [21, 30] * 6, Role.FEATURE),
        ("home city", [1, 2] * 6, Role.CATEGORY),
        ("reg_code_3", [11, 84] * 6, Role.CATEGORY),
        ("Item 1", [1, 2, 3] * 4, Role.FEATURE),
        ("Sample_2", SHUFFLED, Role.FEATURE),
        ("site 3", [0, 4] * 6, Role.FEATURE),
        ("order time", SHUFFLED, Role.FEATURE),
        ("class time", [45, 90] * 6, Role.FEATURE),
        ("lines of code", SHUFFLED, Role.FEATURE),
        ("code churn", SHUFFLED, Role.FEATURE),
        ("product code", SHUFFLED, Role.IDENTIFIER),
        ("store no", SHUFFLED, Role.IDENTIFIER),
        ("cluster_2", [0, 1] * 6, Role.LABELS),
        ("encoder", SHUFFLED, Role.FEATURE),
        ("sea level", SHUFFLED, Role.FEATURE),
        ("time", [v * 10 for v in SHUFFLED], Role.FEATURE),
        ("", SHUFFLED, Role.IDENTIFIER),
        ("Unnamed: 0", SHUFFLED, Role.IDENTIFIER),
        ("CustomerID", SHUFFLED, Role.IDENTIFIER),
        ("Sample No.", SHUFFLED, Role.IDENTIFIER),
        ("leaf", range(1, 13), Role.IDENTIFIER),
        ("tag", [f"{v:05d}" for v in SHUFFLED], Role.IDENTIFIER),
        ("name", [f"P{v}" for v in SHUFFLED], Role.IDENTIFIER),
        ("class", [1, 2, 3] * 4, Role.LABELS),
        ("class_id", [1.0, 2.0] * 6, Role.LABELS),
        ("tree", ["oak", "ash"] * 6, Role.CATEGORY),
        ("variety", ["oak", "ash"] * 6, Role.LABELS),
        ("magType", ["ml", "md"] * 6, Role.CATEGORY),
        ("cell type", ["T", "B"] * 6, Role.LABELS),
        ("outcome", ["yes", "no"] * 6, Role.LABELS),
        ("Channel", [1, 2] * 6, Role.CATEGORY),
        ("people in city", [1, 2] * 6, Role.FEATURE),
        ("subject", [4, 4, 9] * 4, Role.IDENTIFIER),
        ("trial", [*range(1, 8), *range(1, 6)], Role.IDENTIFIER),
        ("start time", [f"{v + 8}:30" for v in ONE_TO_N], Role.DATE),
        ("time", [f"2:{v + 10}:30" for v in SHUFFLED], Role.FEATURE),
        ("note", ["odd"] + ["ok"] * 11, Role.TEXT),
        ("seen", [f"{v:02d}.03.2024" for v in SHUFFLED], Role.DATE),
        ("seen", [f"2024-03-{v:02d}T10:00:00Z" for v in SHUFFLED], Role.DATE),
        ("seen", [20240300 + v for v in SHUFFLED], Role.DATE),
        ("day", [45350 + v for v in SHUFFLED], Role.DATE),
        ("site", [14.62] * 12, Role.CONSTANT),
        ("site", [0.3, 0.1 + 0.2] * 6, Role.CONSTANT),
        ("site", [14.62] * 11 + [14.63], Role.CONSTANT),
        ("depth", [1.5, 2.5] + [None] * 10, Role.EMPTY),
    ],
)
def test_roles(name, values, role):
    frame = pd.concat([pd.Series(list(values), name=name), CLEAN], axis=1)
    selection = select_data(table_of(frame))
    column = selection.table.columns[0].name
    assert selection.uses[column].role is role
    assert (column in selection.dataset.feature_names) == (role is Role.FEATURE)
    assert role is Role.FEATURE or f'"{column}"' in " ".join(selection.notices)
    assert len(selection.rows) == 12


@pytest.mark.parametrize("classes", [[1] * 6 + [2] * 6, [1, 2] * 6])
def test_a_last_column_of_a_few_codes_is_the_class_if_unnamed(classes):
    frame = CLEAN.assign(c=classes)
    assert select_data(table_of(frame, header=False)).choices.labels == "column 3"
    named = select_data(table_of(frame))
    assert named.choices.labels == NO_LABELS
    assert "If it is a class" in " ".join(named.notices)


def test_counters_are_found_wherever_they_come_before_the_measurements():
    lead = pd.DataFrame({"n": range(12), "sex": [*"mf"] * 6, "index": [*range(1, 7)] * 2})
    assert select_data(table_of(lead.join(CLEAN))).choices.features == ("width", "height")


def test_names_with_a_few_numbers_among_them_are_not_amounts():
    titles = ["300E", "90S", "21 Grams", *(f"Film {letter}" for letter in "ABCDEFGHI")]
    selection = select_data(table_of(CLEAN.assign(film=titles)))
    assert selection.uses["film"].role is Role.IDENTIFIER
    assert selection.notices == ('Took "film" as the rows\' names.',)


def test_an_earlier_result_is_neither_a_feature_nor_preferred_to_the_truth():
    table = table_of(CLEAN.assign(species=["a", "b"] * 6, cluster=[0, 1, 2] * 4))
    assert select_data(table).choices == Choices(
        ("width", "height"), "species", "set-aside", False, False
    )


def test_labels():
    names = ["é k", "e\u0301\u00a0k", "None", "", "Oak", "oak"] * 2
    selection = select_data(table_of(CLEAN.assign(label=names)))
    assert selection.dataset.class_names == ("None", "Oak", "oak", "é k")
    assert selection.dataset.truth.tolist() == [3, 3, 0, NO_CLASS, 1, 2] * 2
    assert '"Oak" and "oak" look alike' in " ".join(selection.notices)
    numeric = select_data(table_of(CLEAN.assign(label=["10", "2", "2.0"] * 4))).dataset
    assert (numeric.class_names, numeric.truth.tolist()) == (("2", "10"), [1, 0, 0] * 4)


def test_choices_override_the_guesses():
    table = file("id_and_label.csv")
    chosen = select_data(table, Choices(("height", "sample_id"), NO_LABELS, standardise=False))
    assert chosen.dataset.points[0].tolist() == [0.8, 101]
    assert chosen.dataset.truth is None
    assert chosen.uses["width"].role is Role.UNUSED
    assert select_data(table, Choices(labels="width")).dataset.feature_names == ("height",)


@pytest.mark.parametrize(
    ("choices", "cause"),
    [
        (Choices(features=("depth",)), 'No column is called "depth"'),
        (Choices(leave_out=("depth",)), 'No column is called "depth"'),
        (Choices(set_aside=(99,)), "no row 99"),
        (Choices(features=()), "Choose the features"),
        (Choices(features=("width",), labels="width"), "both"),
    ],
)
def test_impossible_choices(choices, cause):
    with pytest.raises(TableError, match=cause):
        select_data(file("id_and_label.csv"), choices)


def test_missing_rows_are_set_aside_or_imputed():
    table = file("missing_cells.csv")
    aside, imputed = select_data(table), select_data(table, Choices(missing="impute"))
    assert aside.rows.tolist() == [0, 1, 2, 4, 5, 6, 7, 8, 9, 11, 12, 13]
    assert imputed.dataset.points[[3, 10]].tolist() == [[1.0, 7.6], [1.6, 8.0]]
    for selection in (aside, imputed):
        assert 'row 5 ("height") and row 12 ("width")' in selection.notices[0]


@pytest.mark.parametrize(
    "footer",
    [
        "Total,56.1,54.8",
        ",56.1,54.8",
        "Mean,4.68,4.57\nSD,3.6,3.7",
        "All sites total,56,55",
        "Moy.,4.68,4.57\nÉcart,3.6,3.7",
    ],
)
def test_totals_are_set_aside_unless_kept(footer):
    frame = pd.concat([pd.Series(list("abcdefghijkl"), name="site"), CLEAN], axis=1)
    table = table_of(frame.to_csv(index=False) + footer)
    selection = select_data(table)
    np.testing.assert_array_equal(selection.dataset.points, CLEAN)
    assert "as totals: row" in " ".join(selection.notices)
    assert len(select_data(table, Choices(keep_totals=True)).rows) > 12


@pytest.mark.parametrize(("sales", "rows"), [(12.5, 30), (400, 29)])
def test_a_company_called_total_is_no_total(sales, rows):
    lines = [
        f"{'Total' if i == 15 else i * 'a'},{sales if i == 15 else i + 0.5}" for i in range(30)
    ]
    assert len(select_data(table_of("\n".join(["name,sales", *lines]))).rows) == rows


def test_a_person_called_max_is_no_summary():
    assert len(select_data(table_of(CLEAN.assign(who=[*"abcdefghijk", "Max"]))).rows) == 12


@pytest.mark.parametrize("factor", [100, 1e200, 1e-200])
def test_uneven_spreads_are_standardised(factor):
    table = table_of(CLEAN * [1, factor])
    selection = select_data(table)
    np.testing.assert_allclose(selection.dataset.points, (CLEAN - CLEAN.mean()) / CLEAN.std(ddof=0))
    assert "Standardised" in selection.notices[0]
    kept = select_data(table, Choices(standardise=False))
    np.testing.assert_allclose(kept.dataset.points, CLEAN * [1, factor])


def test_even_spreads_are_left_alone():
    assert not select_data(table_of(CLEAN * [1, 9])).choices.standardise


def test_a_column_made_constant_by_setting_rows_aside_is_not_divided_by_zero():
    table = table_of("x,y\n1.5,2\n2.5,2\n4.5,2\n,7")
    assert select_data(table, Choices(standardise=True)).dataset.points[:, 1].tolist() == [0, 0, 0]


@pytest.mark.parametrize(
    ("name", "shape", "classes"),
    [
        ("leaves.csv", (88, 3), ("birch", "oak", "willow")),
        ("nests.csv", (150, 2), ("Insel", "Ufer")),
    ],
)
def test_sample_tables(name, shape, classes):
    dataset = select_data(read_table((SAMPLES / name).read_bytes(), name)).dataset
    assert (dataset.points.shape, dataset.class_names) == (shape, classes)


def test_rows_are_named_by_words_rather_than_codes():
    towns = [f"{letter}ton" for letter in "ABCDEFGHIJK"]
    frame = CLEAN.assign(id=range(12), code=[f"T{i}" for i in range(12)], town=[*towns, ""])
    frame.loc[1, "width"] = None
    data = select_data(table_of(frame)).dataset
    assert list(data.row_names) == [towns[0], *towns[2:], "row 13"]
    assert data.row_names[np.array([2, 0])] == ["Dton", "Aton"]
    assert select_data(table_of(frame.replace("Kton", "Kent"))).dataset.digest != data.digest
    assert select_data(table_of(frame.drop(columns="town"))).dataset.row_names[1] == "T2"
    assert select_data(table_of(CLEAN)).dataset.row_names[:2] == ["row 2", "row 3"]
