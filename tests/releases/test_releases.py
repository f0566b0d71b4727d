"""What each release offered still works. Its folder was recorded by running it: never edit one."""

import inspect
import json
import runpy
import shlex
import shutil
from pathlib import Path
from urllib.parse import parse_qsl

import pandas as pd
import pytest

import tarc
from tarc import cli, links
from tarc.paths import APP_FOLDER, ASSETS

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/offered.json"))
KINDS = {key: kind for section in links.SECTIONS for key, kind in section.kinds().items()}

pytestmark = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def offered(release):
    return json.loads((release / "offered.json").read_text(encoding="utf-8"))


def lines(file):
    return file.read_text(encoding="utf-8").splitlines()


@pytest.mark.slow
def test_its_program_runs(release):
    runpy.run_path(str(release / "program.py"))


def test_its_commands_write_the_same_columns(release, tmp_path, monkeypatch):
    shutil.copytree(ASSETS / "samples", tmp_path, dirs_exist_ok=True)
    shutil.copy(release / "settings.json", tmp_path)
    monkeypatch.chdir(tmp_path)
    commands, headers = lines(release / "commands.txt"), lines(release / "columns.txt")
    for command, header in zip(commands, headers, strict=True):
        assert cli.main(shlex.split(command)) == 0, command
        table, columns = pd.read_csv("out.csv"), header.split(",")
        assert list(table.columns[: len(columns)]) == columns, command
        assert table[columns[-1]].notna().any(), command
        Path("out.csv").unlink()


def test_its_links_and_settings_file_open_whole(release):
    queries = [dict(parse_qsl(link, True)) for link in lines(release / "links.txt")]
    for query in queries:
        restored = links.from_query(query)
        assert restored.notices == ()
        assert query.items() <= links.to_query(*restored.sections).items()
    assert links.from_file((release / "settings.json").read_bytes()) == links.from_query(queries[0])


def test_every_value_that_its_links_could_hold_is_still_allowed(release):
    for key, values in offered(release)["options"].items():
        kind = KINDS[key]
        assert [value for value in values.split() if not kind.accepts(kind.parse(value))] == []


@pytest.mark.slow
def test_its_link_opens_on_each_of_its_routes(release, open_app):
    query = dict(parse_qsl(lines(release / "links.txt")[0], True))
    for route in ["Explore", *offered(release)["routes"]]:
        assert route == "Explore" or (APP_FOLDER / "pages" / f"{route}.py").exists()
        if route != "Paper":  # it takes a minute, and has its own test
            assert not open_app(route, **query).error, route


def test_its_arguments_keep_their_names_places_and_defaults(release):
    for name, signature in offered(release)["arguments"].items():
        before = inspect.signature(eval(f"lambda {signature[1:-1]}: None")).parameters
        now = inspect.signature(getattr(tarc, name)).parameters
        for place, (key, argument) in enumerate(before.items()):
            assert now[key].default == argument.default, (name, key)
            assert argument.kind == argument.KEYWORD_ONLY or list(now)[place] == key, (name, key)


def test_its_flags_remain(release, capsys):
    for command, flags in offered(release)["flags"].items():
        with pytest.raises(SystemExit):
            cli.main([command, "--help"])
        listed = capsys.readouterr().out.replace(",", " ").split()
        assert [flag for flag in flags.split() if flag not in listed] == []
