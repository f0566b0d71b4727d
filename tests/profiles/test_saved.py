import base64
import json
import zlib

import numpy as np
import pytest

from tarc.profiles.names import Naming
from tarc.profiles.saved import FileChoices, Saved
from tarc.refusal import Refusal
from tarc.tables import Choices, ReadOptions

CHOICES = Choices(
    labels="",
    missing="impute",
    standardise=False,
    missing_codes=(("age", 999.0),),
    keep=(4,),
    orders=(("size", ("S", "M")),),
)


def test_everything_comes_back_from_json_and_many_rows_stay_small():
    rows = np.r_[-2, np.flatnonzero(np.random.default_rng(0).random(200_000) < 0.5)]
    file = FileChoices("é.csv", ReadOptions(header_row=0, separator=""), CHOICES)
    text = json.dumps(Saved({"a": file}, {"a//rows": Naming((("Big", rows),))}).to_json())
    again = Saved.from_json(json.loads(text))
    ((name, named),) = again.namings["a//rows"].given
    assert (again.files, name, named.tolist()) == ({"a": file}, "Big", rows.tolist())
    assert len(text) < 40_000


def test_only_one_sources_part_is_shared():
    saved = Saved(dict.fromkeys("ab", FileChoices("")), dict.fromkeys(["a//rows", "ab"], Naming()))
    assert (list(saved.about("a").files), list(saved.about("a").namings)) == (["a"], ["a//rows"])


@pytest.mark.parametrize(
    "choices",
    [{"keep": "12"}, {"keep": [True]}, {"missing": "x"}, {"orders": [["a"]]}, {"new": 1}, [], None],
)
def test_wrong_choices_are_refused(choices):
    with pytest.raises(Refusal, match="damaged"):
        Saved.from_json(
            {"files": {"a": {"name": "", "options": {}, "choices": choices}}, "names": {}}
        )


@pytest.mark.parametrize(
    "rows", ["?", "AAAA", 3, base64.b64encode(zlib.compress(bytes(10**7))).decode()], ids=range(4)
)
def test_wrong_rows_are_refused(rows):
    with pytest.raises(Refusal, match="damaged"):
        Saved.from_json({"files": {}, "names": {"a": [["Big", rows]]}})
