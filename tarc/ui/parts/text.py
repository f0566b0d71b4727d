"""Showing text that came from a user, a file or a link."""

import re

import streamlit as st

_PUNCTUATION = re.compile(r"([!-/:-@\[-`{-~])")
# After parsing Markdown, Streamlit still turns addresses into links, :names: into icons and
# -> into arrows. An invisible joiner breaks those patterns.
_REWRITTEN = re.compile(r"(:(?=\S)|@|(?<=www)(?=\.)|[-<>~](?=[->=]))", re.IGNORECASE)
_JOINER = "\u2060"


def plain(text: str) -> str:
    """Markdown that displays as exactly `text`."""
    joined = _REWRITTEN.sub(rf"\1{_JOINER}", " ".join(text.split()))
    return _PUNCTUATION.sub(r"\\\1", joined)


def show_problem(problem: Exception | str) -> None:
    st.error(plain(str(problem)), icon=":material/error:")


def bullets(lines: tuple[str, ...] | list[str]) -> str:
    return plain(lines[0]) if len(lines) == 1 else "\n".join(f"- {plain(line)}" for line in lines)
