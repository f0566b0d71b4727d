"""What it takes to see a wrong guess and to mend it."""

import numpy as np
import pytest

from tarc.tables import Aside, Choices, TableError, answers_of, can_be_feature, read_table
from tests.tables.helpers import said, select

PLOTS = """Plots, 2024

site,x,y,z,soil,size
a,1.5,2.5,3.5,clay,10-19
b,3.5,0.5,1.0,sand,5-9
c,2.5,,1.5,loam,5-9
d,4.0,,,sand,20+
e,,,,clay,20+
f,1.0,4.5,2.0,Loam,10-19
g,2.0,1.5,2.5,sand,5-9
Total,14.5,9,10.5,,
see,the,notes,below,,
"""


def reasons(selection):
    numbers = selection.table.row_numbers
    return {reason: numbers[rows].tolist() for reason, rows in selection.set_aside.items()}


def test_the_rows_above_the_table_are_kept_as_typed():
    table = select(PLOTS).table
    assert table.header_rows == (3,)
    assert table.skipped == {1: ("Plots", " 2024"), 3: ("site", "x", "y", "z", "soil", "size")}


@pytest.mark.parametrize("text", ["x,y\n1,5,2,5\n3,5,0,5\n", 'x,y\n"1,234",1\n"5,678",3\n'])
def test_a_refusal_still_shows_the_cells(text):
    with pytest.raises(TableError) as refusal:
        read_table(text.encode(), "t")
    assert (list(refusal.value.first_rows), refusal.value.first_rows[1]) == ([1, 2, 3], ("x", "y"))


def test_each_row_that_is_set_aside_has_one_reason():
    assert reasons(select(PLOTS, Choices(set_aside=(4,)))) == {
        Aside.REQUESTED: [4],
        Aside.GAPS: [6],
        Aside.MOSTLY_BLANK: [7],
        Aside.BLANK: [8],
        Aside.TOTAL: [11],
        Aside.NOTE: [12],
    }


def test_any_row_with_a_number_can_be_kept():
    selection = select(PLOTS, Choices(keep=(6, 7, 8, 11, 12)))
    assert reasons(selection) == {Aside.BLANK: [8], Aside.NOTE: [12]}
    assert not any(reason.can_be_kept for reason in selection.set_aside)


def test_a_column_is_taken_in_beside_the_guessed_ones():
    selection = select(PLOTS, Choices(take_in=("size",)))
    assert selection.choices.features == ("x", "y", "z", "size")
    assert [can_be_feature(selection.table, name) for name in ("site", "soil")] == [False, True]


def test_a_change_undoes_its_opposite():
    before = Choices(leave_out=("x", "y"), keep=(4,), orders=(("v", ("a", "b")),))
    change = Choices(take_in=("x",), set_aside=(4,), orders=(("v", ("b", "a")),))
    assert before.with_change(change) == Choices(
        leave_out=("y",), take_in=("x",), set_aside=(4,), orders=change.orders
    )


def test_answers_are_offered_and_ranked_in_the_order_given():
    table = select(PLOTS).table
    assert answers_of(table, "size") == ("5-9", "10-19", "20+")
    assert (len(answers_of(table, "soil")), answers_of(table, "x")) == (3, ())
    selection = select(PLOTS, Choices(orders=(("soil", ("sand", "loam", "clay")),)))
    np.testing.assert_array_equal(selection.numbers("soil"), [3, 1, 2, 1])
    assert 'Read "soil" as ranks (1 sand, 2 loam, 3 clay)' in said(selection)


@pytest.mark.parametrize("answers", [("sand",), ("sand", "Sand"), ("wet", "dry")])
def test_an_impossible_order_is_refused(answers):
    with pytest.raises(TableError) as refusal:
        select(PLOTS, Choices(orders=(("soil", answers),)))
    assert refusal.value.option == "orders"
