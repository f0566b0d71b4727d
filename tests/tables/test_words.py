"""Answers in words, durations, vectors and categories as features."""

import numpy as np
import pandas as pd
import pytest

from tarc.tables import Choices, Role, TableError
from tests.tables.helpers import said, select

NAN = float("nan")


def column_of(cells):
    frame = pd.DataFrame({"v": cells, "x": np.arange(len(cells)) / 4})
    return frame.to_csv(index=False)


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["Yes", "no ", "YES", "", "Don’t know"], [1, 0, 1, NAN, NAN]),
        (["TRUE", "FALSE", "TRUE"], [1, 0, 1]),
        (["Ja", "Nein", "Ja"], [1, 0, 1]),
        (["No", "Yes", "Maybe"], [1, 3, 2]),
        (["Agree", "Disagree", "Strongly Agree", "Strongly Disagree"], [4, 2, 5, 1]),
        (["Agree", "Somewhat agree", "Somewhat disagree", "Disagree strongly"], [5, 4, 2, 1]),
        (["Very satisfied", "Neither satisfied nor dissatisfied", "Dissatisfied"], [3, 2, 1]),
        (["Extremely important", "Not at all important", "Slightly important"], [3, 1, 2]),
        (["Not too worried", "Very worried", "Not at all worried"], [2, 3, 1]),
        (["Strongly support", "Somewhat oppose", "Strongly oppose"], [4, 2, 1]),
        (["Very inactive", "Active", "Fairly active", "Neutral"], [1, 4, 3, 2]),
        (["1 nie", "2", "3", "4 immer"], [1, 2, 3, 4]),
        (["Very warmly", "Unfamiliar (N/A)", "Somewhat warmly"], [2, NAN, 1]),
        (["Daily", "Never", "Once a week", "Monthly"], [4, 1, 3, 2]),
        (["Severe", "None", "Mild"], [3, 1, 2]),
        (["Excellent", "Poor", "Very good", "Fair"], [4, 1, 3, 2]),
        (["1 - Strongly disagree", "2", "4", "7 - Strongly agree"], [1, 2, 4, 7]),
        (["Never (0)", "Often (3)", "Always (4)"], [0, 3, 4]),
        (["59:10", "1:02:03", "0:07.5", "DNF", "12:00", "9:00"], [3550, 3723, 7.5, NAN, 720, 540]),
        (["1h 20m", "45 min", "PT2H3S", "1 days 00:00:01"], [4800, 2700, 7203, 86401]),
        (["2 h", "45 min", "3 h", "10 min"], [7200, 2700, 10800, 600]),
        (["1.5*", "2.5[a]", "3 (e)", "4"], [1.5, 2.5, 3, 4]),
    ],
)
def test_words_that_stand_for_numbers(cells, values):
    selection = select(column_of(cells))
    np.testing.assert_array_equal(selection.table.column("v").numbers, values)
    assert selection.uses["v"].role is Role.FEATURE
    assert '"v"' in said(selection)


@pytest.mark.parametrize(
    "cells",
    [
        ["F"] * 30 + ["M"],
        ["N", "S", "E", "N"],
        ["Employed", "Unemployed"] * 2,
        ["[18, 25]", "(25, 35]", "(35, 45]"] * 2,
        ["Yes", "No", "No internet service"] * 4,
        ["1 - North", "2 - South"] * 2,
        ["[1, 2]", "[1, 2, 3]", "[4, 5, 6, 7]"],
    ],
)
def test_other_words_stay_words(cells):
    assert select(column_of(cells)).choices.features == ("x",)


def test_columns_on_one_scale_share_their_ranks():
    data = select("a,b\nNever,Often\nRarely,Always\nNever,Never\n").dataset
    assert data.points.tolist() == [[1, 3], [2, 4], [1, 1]]


def test_converting_can_be_turned_off():
    selection = select(column_of(["Yes", "No"] * 2), convert=False)
    assert selection.uses["v"].role is Role.CATEGORY


@pytest.mark.parametrize(
    "form", ["[{}, {}]", "[ {}  {} ]", "({},{})", "POINT ({} {})", "array([{}, {}])", "{}, {}"]
)
def test_vectors(form):
    points = [[1.5, -2.5], [3.5, 0.5], [2.5, 4.5]]
    text = pd.DataFrame({"who": list("abc"), "v": [form.format(*p) for p in points]})
    assert select(text.to_csv(index=False)).dataset.points.tolist() == points


def test_a_chosen_category_is_one_feature_for_each_value_and_stays_0_or_1():
    selection = select(column_of(["oak", "ash", "elm", "oak"]), Choices(("x", "v")))
    assert selection.dataset.feature_names == ("x", "v: ash", "v: elm", "v: oak")
    assert selection.dataset.points[:, 3].tolist() == [1, 0, 0, 1]
    assert selection.dataset.points[:, 0].std() == pytest.approx(1)
    assert selection.sources == ("x", "v", "v", "v")
    with pytest.raises(TableError, match="no category"):
        select(column_of(["oak", "ash", "elm"]), Choices(("x", "v")))


def test_log_scale():
    text = "a,b,c\n10,0,-1\n1000,9,2\n100,99,5\n"
    selection = select(text, Choices(log=("",), standardise=False))
    assert selection.dataset.points.tolist() == [[1, 0, -1], [3, 1, 2], [2, 2, 5]]
    assert selection.numbers("a").tolist() == [10, 1000, 100]
    with pytest.raises(TableError, match='"c" is no amount'):
        select(text, Choices(log=("c",)))


@pytest.mark.parametrize(
    ("typed", "read"),
    [([179, -178, 170], [179, 182, 170]), ([359, 2, 350], [359, 362, 350]), ([-9, 4, 120],) * 2],
)
def test_longitudes_stay_together(typed, read):
    assert select("lon\n" + "\n".join(map(str, typed))).dataset.points.ravel().tolist() == read
