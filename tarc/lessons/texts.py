"""The texts in assets/lessons: Markdown, in sections that start with `## Name`."""

import re
from functools import cache
from typing import NamedTuple

from tarc.lessons.catalogue import LESSONS
from tarc.lessons.trial import TYPICAL_SEEDS
from tarc.paths import read_asset

KEYS_HINT = "Page Down or → goes on a step; Page Up or ← goes back."
_HEADING = re.compile(r"^## (.+)$", re.MULTILINE)
_CHOICE = re.compile(r"- \[([ x])\] ")


class Guess(NamedTuple):
    text: str
    reply: str
    is_right: bool


def read_text(name: str) -> dict[str, str]:
    _, *parts = _HEADING.split(read_asset(f"lessons/{name}.md"))
    return {title: body.strip() for title, body in zip(parts[::2], parts[1::2], strict=True)}


def lesson_section(key: str, section: str, sample: int = 0) -> str:
    """One section on one line, with placeholders such as {trial[sigma=0.2].accuracy:.0%} computed.

    `trial` is the lesson as it opens on the sample.
    """
    return " ".join(read_text(key)[section].split()).format(trial=LESSONS[key].opening(sample))


def prediction(key: str, sample: int = 0) -> tuple[str, list[Guess]]:
    """The question, and its choices: `- [ ] Choice | reply`, with an x in the right one."""
    question, *parts = _CHOICE.split(lesson_section(key, "Predict", sample))
    guesses = []
    for mark, line in zip(parts[::2], parts[1::2], strict=True):
        text, reply = line.strip().split(" | ")
        guesses.append(Guess(text, reply, mark == "x"))
    return question.strip(), guesses


@cache
def typical_result(key: str) -> str:
    """On how many samples the answer holds, and their mean result."""
    lesson = LESSONS[key]
    held = sum(lesson.claim(lesson.opening().given(seed=seed)) for seed in TYPICAL_SEEDS)
    return f"True of {held} of {len(TYPICAL_SEEDS)} samples. {lesson_section(key, 'Typical')}"
