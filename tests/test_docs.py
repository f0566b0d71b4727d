"""The manual's commands and code work from a fresh clone, and its links lead somewhere."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from tests.servers import lets_in, serving

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
NOT_CODE = {"text", "math", "nginx"}

by_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def text_of(page):
    return page.read_text(encoding="utf-8")


def run_command(line, folder):
    """Installs, the test suite itself and benchmarks are checked, but not run."""
    words = shlex.split(line, comments=True)
    match words:
        case ["tarc", "app", *_] | ["streamlit", "run", *_]:
            with serving(folder, *(word.replace("$PORT", "0") for word in words)) as server:
                assert lets_in(server, "localhost")
        case ["make", *targets]:
            if shutil.which("make"):
                subprocess.run(["make", "--dry-run", *targets], cwd=ROOT, check=True)
        case [".ci/run"]:
            subprocess.run(["bash", "-n", ".ci/run"], cwd=ROOT, check=True)
        case ["pip", "install", *_]:
            project = tomllib.loads(text_of(ROOT / "pyproject.toml"))["project"]
            for extras in re.findall(r"\.\[(.*?)\]", line):
                assert set(extras.split(",")) <= project["optional-dependencies"].keys()
        case ["python", "-m", module, *arguments] if module.startswith("benchmarks."):
            source = text_of(ROOT.joinpath(*module.split(".")).with_suffix(".py"))
            assert all(f'"{flag}"' in source for flag in arguments if flag.startswith("--"))
        case [_, *_]:
            path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
            done = subprocess.run(
                line, shell=True, cwd=folder, env=os.environ | {"PATH": path}, capture_output=True
            )
            assert done.returncode == 0, f"{line}\n{done.stderr.decode()}"


@pytest.mark.slow
@by_page
def test_its_blocks_run_in_order(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "assets", tmp_path / "assets")
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, block in BLOCK.findall(text_of(page)):
        if language == "python":
            exec(compile(block, page.name, "exec"), names)
        elif language == "sh":
            for line in block.replace("\\\n", "").splitlines():
                run_command(line, tmp_path)
        elif language == "toml":
            assert tomllib.loads(block)
        else:
            assert language in NOT_CODE, f"Name the language of this block:\n{block}"


@by_page
def test_its_links_lead_somewhere(page):
    broken = []
    for link in re.findall(r"\]\(((?!https?:)[^)]+)\)", BLOCK.sub("", text_of(page))):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        if not target.exists() or (anchor and anchor not in anchors_of(target)):
            broken.append(link)
    assert broken == []


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", text_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_the_readme_leads_to_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name}" not in text_of(PAGES[0])] == []


def test_the_citation_names_this_version():
    from tarc import __version__

    assert f"\nversion: {__version__}\n" in text_of(ROOT / "CITATION.cff")
