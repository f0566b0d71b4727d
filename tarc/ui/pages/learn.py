"""The parts of the Learn page. Lessons never touch the visitor's own data or settings."""

from functools import partial
from typing import Any

import streamlit as st

from tarc.figures.exhibits import lesson_frame
from tarc.figures.players.reel import Track, pack_reel
from tarc.lessons import LessonView
from tarc.lessons.catalogue import LESSONS
from tarc.lessons.lesson import IN_PLAYER, Lesson, Value
from tarc.lessons.texts import lesson_section
from tarc.settings import NAMES
from tarc.settings.view import View
from tarc.ui.pages import filtration
from tarc.ui.parts import players
from tarc.ui.parts.controls import OPTIONS
from tarc.ui.parts.widgets import bound, number_text
from tarc.ui.session import state
from tarc.ui.session.cache import cache_for
from tarc.ui.shell.navigation import link_to

FIGURES_HEIGHT = 28
LABELS = NAMES | {"graphs": "Graphs drawn", "seed": "Sample"}
KEYS = list(LESSONS)
TOUR = [key for key, lesson in LESSONS.items() if lesson.in_tour]


def contents() -> None:
    st.sidebar.radio(
        "**Lessons**",
        KEYS,
        format_func=lambda key: f"{KEYS.index(key) + 1}\\. {LESSONS[key].title}",
        **bound(LessonView, "lesson"),
    )
    st.sidebar.caption(f"The first {len(TOUR)} are a three-minute tour that needs no mathematics.")


def heading(view: LessonView) -> None:
    place = KEYS.index(view.lesson)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        with st.container(gap=None, width="content"):
            if view.lesson in TOUR:
                st.caption(f"The three-minute tour: {TOUR.index(view.lesson) + 1} of {len(TOUR)}")
            else:
                st.caption(f"Going deeper: lesson {place + 1} of {len(KEYS)}")
            st.title(LESSONS[view.lesson].question, anchor=False)
        st.space("stretch")
        with st.container(
            horizontal=True, width="content", gap="xsmall", vertical_alignment="center"
        ):
            settings = LESSONS[view.lesson].trial(view.lesson_value).settings
            link_to("Explore", "Open in Explore", settings)
            _turn("Previous", place - 1, icon=":material/arrow_back:")
            forward = {"icon": ":material/arrow_forward:", "icon_position": "right"}
            _turn("Next", place + 1, type="primary", **forward)
    st.markdown(lesson_section(view.lesson, "Introduction"))


def experiment(view: LessonView) -> None:
    """The lesson's one control, and its live figure."""
    lesson = LESSONS[view.lesson]
    trial = lesson.trial(view.lesson_value)
    st.markdown(f"**Try this:** {lesson_section(view.lesson, 'Try')}")
    keep = partial(_keep, view.lesson)
    if lesson.control.name in IN_PLAYER:
        filtration.single_control_view(
            trial.run.data, trial.settings, lesson.control.name, float(view.lesson_value), keep
        )
        return
    values = tuple(lesson.control.steps)
    if view.lesson_value not in values:
        values = tuple(sorted({*values, view.lesson_value}))
    reel = cache_for("exhibit", trial.settings).get(
        (view.lesson, values), lambda: _reel(lesson, values)
    )
    players.panels(
        f"lesson_{view.lesson}", reel, value=view.lesson_value, chosen=keep, height=FIGURES_HEIGHT
    )


def answer(view: LessonView) -> None:
    """A presenter's answer starts closed, so that the class can guess first."""
    presenting = state.current(View).presenter
    with st.container(key=f"answer_{view.lesson}", gap="xsmall"):
        with st.expander("**The answer**", not presenting, icon=":material/lightbulb:"):
            st.markdown(lesson_section(view.lesson, "Answer"))
        with st.expander("The formula", icon=":material/function:"):
            st.markdown(lesson_section(view.lesson, "Formula"))


def _turn(label: str, place: int, **options: Any) -> None:
    exists = 0 <= place < len(KEYS)
    go = partial(state.update, LessonView, lesson=KEYS[place % len(KEYS)])
    st.button(label, key=f"lesson_{label.lower()}", disabled=not exists, on_click=go, **options)


def _keep(key: str, value: Value) -> None:
    # A value can arrive just after the visitor has turned to another lesson.
    if state.current(LessonView).lesson == key:
        state.update(LessonView, lesson_value=value)


def _reel(lesson: Lesson, values: tuple[Value, ...]) -> str:
    name = lesson.control.name
    texts = [
        OPTIONS[name][value] if isinstance(value, str) else f"{LABELS[name]}: {number_text(value)}"
        for value in values
    ]
    frames = [lesson_frame(lesson, value) for value in values]
    return pack_reel(frames, Track(LABELS[name], values, texts))
