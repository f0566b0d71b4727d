"""The app's scripts and assets lie beside the package in a checkout, inside it in a wheel."""

from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
APP_FOLDER = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent
ASSETS = APP_FOLDER / "assets"


@cache
def read_asset(name: str) -> str:
    return (ASSETS / name).read_text(encoding="utf-8")
