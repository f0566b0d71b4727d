"""A lesson as assets/players/lesson shows it, in the app and as a file."""

import re
from html import escape

from tarc.figures.exhibits import Moment, lesson_frame
from tarc.figures.players.filtration import filtration_of
from tarc.figures.players.filtration_scene import filtration_scene
from tarc.figures.players.offline import embedded, offline_page
from tarc.figures.players.reel import Track, pack_reel, steadied
from tarc.figures.style import Spec
from tarc.lessons import LessonView
from tarc.lessons.catalogue import LESSONS
from tarc.lessons.lesson import IN_PLAYER, Lesson, Value
from tarc.lessons.texts import lesson_section, prediction, typical_result
from tarc.refusal import Refusal
from tarc.settings import ENTRIES, NAMES
from tarc.wording import number_text

LESSON = "lesson/lesson.js"
FOOTER_HEIGHT = 4.8
_LABELS = NAMES | {"graphs": "Graphs drawn", "seed": "Sample", "width": "Discs' width ε"}


def values_of(view: LessonView) -> tuple[Value, ...]:
    """The control's steps, and a link's value if that lies between them."""
    control = LESSONS[view.lesson].control
    if control.name in IN_PLAYER or view.lesson_value in control.steps:
        return tuple(control.steps)
    return tuple(sorted({*control.steps, view.lesson_value}))


def lesson_content(view: LessonView, with_typical: bool = True) -> Spec:
    """All that stays the same while the control moves. Texts are HTML."""
    key, sample, values = view.lesson, view.lesson_sample, values_of(view)
    lesson = LESSONS[key]
    question, guesses = prediction(key, sample)
    return {
        "key": key,
        "sample": sample,
        "title": lesson.question,
        "introduction": _html(lesson_section(key, "Introduction", sample)),
        "question": _html(question),
        "guesses": [guess._asdict() | {"reply": _html(guess.reply)} for guess in guesses],
        "task": _html(lesson_section(key, "Try", sample)),
        **_answer(key, sample, with_typical),
        "start": lesson.control.start,
        "route": list(lesson.control.route),
        "steps": [value for value in values if not isinstance(value, str)],
        "figures": _figures(lesson, values, sample, with_typical),
    }


def lesson_page(view: LessonView) -> str:
    """One file that needs no server. It opens at the start, so as to give nothing away."""
    content = lesson_content(view)
    given = {"id": "lesson", "value": content["start"], "below": FOOTER_HEIGHT, "clicker": True}
    body = embedded(LESSON, content | given)
    return offline_page(LESSONS[view.lesson].question, body, heading=False)


def _answer(key: str, sample: int, with_typical: bool) -> Spec:
    """Where a sample goes against the answer, the answer quotes the first sample."""
    try:
        holds = bool(LESSONS[key].claim(LESSONS[key].opening(sample)))
        answer = lesson_section(key, "Answer", sample if holds else 0)
        typical = _html(typical_result(key)) if with_typical else None
    except Refusal as refusal:  # as without GUDHI: the class must still be able to go on
        holds, answer, typical = True, str(refusal), ""
    return {"holds": holds, "answer": _html(answer), "typical": typical}


def _figures(lesson: Lesson, values: tuple[Value, ...], sample: int, with_typical: bool) -> Spec:
    name = lesson.control.name
    if name in IN_PLAYER:
        data = lesson.opening(sample).sample.data
        scene = filtration_scene(filtration_of(data))
        return {"id": f"{name} {data.digest}", "scene": scene, "control": name}
    moments = [Moment(lesson, value, sample, with_typical) for value in values]
    frames = [lesson_frame(moment) for moment in moments]
    if name == "sigma":  # the clouds must be seen to spread
        frames = steadied(frames, "clusters")
    track = Track(_LABELS[name], values, [_reading(moment) for moment in moments])
    return {"id": lesson.title, "reel": pack_reel(frames, track)}


def _reading(moment: Moment) -> str:
    name = moment.lesson.control.name
    value = moment.trial.settings.seed if name == "seed" else moment.value
    if isinstance(value, str):
        return ENTRIES[name].options[value]
    return f"{_LABELS[name]}: {number_text(value)}"


def _html(markdown: str) -> str:
    """Lessons use bold and italics only. Equations and hyphenated names stay on one line."""
    bold = re.sub(r"\*\*(.+?)\*\*", r"<b>\1</b>", escape(markdown))
    whole = re.sub("T-ARC|K-means", r'<span class="whole">\g<0></span>', bold)
    return re.sub(r"\*(.+?)\*", r"<i>\1</i>", whole).replace(" = ", "\u00a0=\u00a0")
