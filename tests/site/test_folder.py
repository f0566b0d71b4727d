"""The site shares its folder with other files, and must never harm one."""

import json
from hashlib import sha256
from pathlib import Path

import pytest

from tarc import cli
from tarc.refusal import Refusal
from tarc.site import build
from tarc.site.folder import RECORD, write_folder

FIRST = {"index.html": b"one", "lessons/a.html": b"a", "lessons/b.html": b"b"}
SECOND = {"index.html": b"two"}


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != RECORD)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def test_a_rebuild_removes_only_what_it_wrote_and_nobody_changed(tmp_path):
    write_folder(tmp_path, FIRST)
    theirs = {"CNAME": b"mine", "lessons/notes.html": b"mine", "lessons/b.html": b"edited"}
    for path, content in theirs.items():
        (tmp_path / path).write_bytes(content)
    write_folder(tmp_path, SECOND)
    assert contents(tmp_path) == SECOND | theirs


@pytest.mark.parametrize("built_before", [False, True])
def test_a_file_that_is_someone_elses_or_edited_is_not_replaced(tmp_path, built_before):
    if built_before:
        write_folder(tmp_path, FIRST)
    (tmp_path / "index.html").write_bytes(b"my home page")
    before = contents(tmp_path)
    with pytest.raises(Refusal, match=r"would replace .*index\.html"):
        write_folder(tmp_path, FIRST | {"new.html": b""})
    assert contents(tmp_path) == before


def test_an_interrupted_build_can_be_repeated(tmp_path, monkeypatch):
    write_folder(tmp_path, FIRST)
    changed, write = dict.fromkeys(FIRST, b"new"), Path.write_bytes

    def until_b(path, content):
        if path.name == "b.html":
            raise KeyboardInterrupt
        write(path, content)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Path, "write_bytes", until_b)
        write_folder(tmp_path, changed)
    write_folder(tmp_path, changed)
    assert contents(tmp_path) == changed


def test_a_record_cannot_reach_outside_its_folder(tmp_path):
    (outside := tmp_path / "thesis.tex").write_bytes(b"years")
    (folder := tmp_path / "site").mkdir()
    (folder / RECORD).write_text(json.dumps([["../thesis.tex", sha256(b"years").hexdigest()]]))
    write_folder(folder, SECOND)
    assert outside.read_bytes() == b"years"


@pytest.mark.parametrize(
    ("path", "words"),
    [
        ("site", "is a file"),
        ("site/lessons", "is a file"),
        ("site/index.html", "would replace"),
        (f"site/{RECORD}", "damaged"),
    ],
)
def test_the_command_refuses_before_it_fits_anything(tmp_path, capsys, monkeypatch, path, words):
    monkeypatch.setattr(build, "make", pytest.fail)
    (tmp_path / path).parent.mkdir(exist_ok=True)
    (tmp_path / path).write_text("mine")
    assert cli.main(["site", str(tmp_path / "site"), "--jobs", "1"]) == cli.REFUSED
    assert words in capsys.readouterr().err
    assert (tmp_path / path).read_text() == "mine"


def test_the_command_says_what_to_open(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(build, "parts_of", lambda plan: [{"index.html": lambda: "é"}])
    assert cli.main(["site", str(tmp_path / "new" / "site"), "--jobs", "1"]) == 0
    assert contents(tmp_path) == {"new/site/index.html": "é".encode()}
    assert str(tmp_path / "new" / "site" / "index.html") in capsys.readouterr().out
