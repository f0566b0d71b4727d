"""Mounting the players in assets/players, which animate in the browser."""

import re
from collections.abc import Callable
from functools import cache
from typing import Any

import streamlit as st

from tarc.paths import read_asset

_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w.-]+)";\n', re.MULTILINE)


def mount(name: str, key: str, data: dict[str, Any], **callbacks: Callable[[], None]) -> None:
    """Show the player in `name`.js. It starts afresh only when data["id"] changes."""
    _component(name)(key=key, data=data, **callbacks)


def bundle(module: str, included: set[str]) -> str:
    """A module with its imports written out, since Streamlit takes one script a component."""
    if module in included:
        return ""
    included.add(module)
    source = read_asset(f"players/{module}")
    return _IMPORT.sub(lambda found: bundle(found[1], included), source)


@cache
def _component(name: str) -> Callable[..., Any]:
    style = read_asset("players/players.css")
    return st.components.v2.component(f"tarc_{name}", js=bundle(f"{name}.js", set()), css=style)
