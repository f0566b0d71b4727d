"""The texts in assets/lessons: Markdown, in sections that start with `## Name`."""

import re

from tarc.lessons.catalogue import LESSONS
from tarc.paths import read_asset

_HEADING = re.compile(r"^## (.+)$", re.MULTILINE)
_LINE_BREAK = re.compile(r"(?<!\n)\n(?!\n)")


def read_text(name: str) -> dict[str, str]:
    _, *parts = _HEADING.split(read_asset(f"lessons/{name}.md"))
    return {title: body.strip() for title, body in zip(parts[::2], parts[1::2], strict=True)}


def lesson_section(key: str, section: str) -> str:
    """One section, with placeholders such as {trial[sigma=0.2].accuracy:.0%} computed.

    `trial` is the lesson as it opens. The formula is left alone, because LaTeX needs its braces.
    """
    lesson, text = LESSONS[key], read_text(key)[section]
    if section == "Formula":
        return text
    # Markdown would take a number at the start of a line for an item of a list.
    return _LINE_BREAK.sub(" ", text).format(trial=lesson.trial(lesson.control.start))
