"""The parts of the Learn page. Lessons never touch the visitor's own data or settings."""

from functools import partial
from typing import Any

import streamlit as st

from tarc.figures.exhibits import exhibit
from tarc.lessons import LessonView
from tarc.lessons.catalogue import LESSONS
from tarc.lessons.lesson import IN_PLAYER, Value
from tarc.lessons.texts import lesson_section
from tarc.settings import NAMES
from tarc.settings.view import View
from tarc.ui.pages import filtration
from tarc.ui.parts.charts import chart
from tarc.ui.parts.controls import OPTIONS
from tarc.ui.parts.text import plain
from tarc.ui.parts.widgets import bound, number_text, showing
from tarc.ui.session import state
from tarc.ui.session.cache import cache_for
from tarc.ui.shell.navigation import link_to

FIGURE_HEIGHT = 320
CONTROL_WIDTH = 440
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
    prompt = f"**Try this:** {lesson_section(view.lesson, 'Try')}"
    keep = partial(_keep, view.lesson)
    if lesson.control.name in IN_PLAYER:
        st.markdown(prompt)
        filtration.single_control_view(
            trial.run.data, trial.settings, lesson.control.name, float(view.lesson_value), keep
        )
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        _control(view)
        st.markdown(prompt)
    with st.container(key="panels"):
        columns = st.columns(len(lesson.exhibits), gap="medium")
        for name, column in zip(lesson.exhibits, columns, strict=True):
            with column, st.container(key=f"panel_{name}", gap="xxsmall"):
                _exhibit(name, view)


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


def _control(view: LessonView) -> None:
    control, value = LESSONS[view.lesson].control, view.lesson_value
    label = LABELS[control.name]
    tied = showing(f"lesson_control_{view.lesson}", value, partial(_keep, view.lesson))
    if isinstance(value, str):
        title = OPTIONS[control.name].__getitem__
        names = [str(step) for step in control.steps]
        st.segmented_control(label, names, format_func=title, required=True, **tied)
    else:
        steps = sorted({*control.numbers, value})
        st.select_slider(label, steps, format_func=number_text, width=CONTROL_WIDTH, **tied)


def _exhibit(name: str, view: LessonView) -> None:
    lesson = LESSONS[view.lesson]
    trial = lesson.trial(view.lesson_value)
    try:
        panel = cache_for("exhibit", trial.settings).get(
            (name, view), lambda: exhibit(name, lesson, trial)
        )
    except ValueError as refusal:
        st.info(plain(str(refusal)), icon=":material/info:")
        return
    st.markdown(f"**{panel.title}**")
    alt = f"{panel.title}. {panel.sentence}"
    chart(panel.figure, alt, FIGURE_HEIGHT, key=f"exhibit_{view.lesson}_{name}")
    st.caption(panel.sentence)
