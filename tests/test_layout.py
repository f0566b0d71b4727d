"""The project's structure: which way imports go, and what is public."""

import ast
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import tarc

ROOT = Path(__file__).parent.parent
# A layer may import those in the rows above it.
LAYERS = [
    ("core", "dataset", "paths", "wording"),
    ("examples", "tables"),
    ("settings",),
    ("experiments",),
    ("lessons",),
    ("figures",),
    ("links",),
    ("commands", "ui"),
    ("cli",),
]
MAY_IMPORT = {
    layer: {layer}.union(*LAYERS[:level]) for level, row in enumerate(LAYERS) for layer in row
}
AGPL = {"genieclust", "lumbermark", "quitefastmst"}


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_imports_go_one_way(layer):
    paths = [*(ROOT / "tarc" / layer).rglob("*.py"), *(ROOT / "tarc").glob(f"{layer}.py")]
    assert paths
    for path in paths:
        for package, *rest in imports_of(path):
            assert package != "tarc" or rest[0] in MAY_IMPORT[layer], f"{path} imports {rest}"
            assert package != "streamlit" or layer == "ui", f"{path} imports Streamlit"
            assert package not in AGPL, f"{path} imports {package}"


def test_every_part_of_the_package_has_a_layer():
    parts = {path.relative_to(ROOT / "tarc").parts[0] for path in (ROOT / "tarc").rglob("*.py")}
    assert {part.removesuffix(".py") for part in parts} == {*MAY_IMPORT, "__init__", "__main__"}


def test_a_small_fit_loads_neither_streamlit_nor_numba():
    program = (
        "import sys, tarc, tarc.cli\n"
        "X, _ = tarc.load_example('moons')\n"
        "tarc.TARC().fit(X), tarc.RobustTARC().fit(X)\n"
        "print(sorted({'streamlit', 'numba'} & set(sys.modules)))"
    )
    output = subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, text=True)
    assert output.strip() == "[]"


def test_public_names_stay():
    released = {"TARC", "RobustTARC", "algorithm1", "load_example", "persistence_similarity"}
    assert set(tarc.__all__) == released
    assert all(callable(getattr(tarc, name)) for name in released)


def test_requirements_match_the_package():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    lines = (ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines()
    assert set(lines) == {*project["dependencies"], "pytest>=8"}
