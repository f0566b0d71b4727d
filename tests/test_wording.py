import numpy as np
import pytest

from tarc.wording import columns_listed, names_listed, quoted, quoted_among, short_names

STEM = "Please rate how much you agree with each of these statements"


@pytest.mark.parametrize(
    ("names", "short"),
    [
        ([f"{STEM}: item 1", f"{STEM}: item 12"], ["…item 1", "…item 12"]),
        ([f"{STEM} [Food]", f"{STEM} [Price]", "age"], ["…[Food]", "…[Price]", "age"]),
        (
            [f"{STEM} on tea", f"{STEM} on jam"],
            ["…with each of these statements on tea", "…with each of these statements on jam"],
        ),
        (
            [f"{STEM} - Tea. {STEM}", f"{STEM} - Jam. {STEM}"],
            [
                "…Tea. Please rate how mu…hese statements",
                "…Jam. Please rate how mu…hese statements",
            ],
        ),
    ],
)
def test_long_names_keep_their_telling_part(names, short):
    assert short_names(names) == short
    assert quoted_among(names[1], names) == f'"{short[1]}"'
    assert names_listed(names[:2]) == f'"{short[0]}" and "{short[1]}"'


def test_different_names_never_look_alike():
    rng = np.random.default_rng(0)
    for _ in range(200):
        parts = [STEM, "a", "b: ", " ", "x" * 30, "很" * 25]
        names = list({"".join(rng.choice(parts, 4)) for _ in range(8)})
        assert len(set(short_names(names))) == len(names)


def test_a_quote_is_one_short_line():
    assert quoted("a\n" + "x" * 10**6 + "z") == f'"a {"x" * 21}…{"x" * 15}z"'


def test_many_neighbours_are_listed_as_runs():
    names = [f"v{i}" for i in range(100)]
    assert columns_listed(names[:3], names) == '"v0", "v1" and "v2"'
    assert columns_listed(names[:2] + names[3:], names) == '"v0", "v1" and "v3" to "v99"'
    assert columns_listed(names[:40:2] + names[50:], names).endswith('"v22" and 58 more')
