"""Explore's two ways in to its tools: the Experiment menu, and the pin."""

from collections.abc import Hashable
from functools import partial

import streamlit as st

from tarc.core.solvers.history import MAX_TRACKED_POINTS
from tarc.dataset import DataSet
from tarc.examples.edits import MOST_EDITS, is_planar, undone
from tarc.experiments.run import Run
from tarc.figures.players.pinned import Pinned
from tarc.refusal import Refusal
from tarc.settings import NAMES, Settings
from tarc.settings.view import SCRUBBED, View
from tarc.ui.session import compute, own_data, state

TOOLS = {
    **{name: f":material/linear_scale: Scrub: {NAMES[name]}" for name in SCRUBBED},
    "playback": ":material/play_arrow: Play the fit, step by step",
    "edit": ":material/drag_click: Move and add points",
}


def experiment_menu(data: DataSet, settings: Settings) -> None:
    view = state.current(View)
    if settings.edits:
        undo = partial(state.update, Settings, edits=undone(settings.edits))
        st.button("Undo", icon=":material/undo:", help="Undo the last point", on_click=undo)
    if view.playback or view.scrub != "none" or is_editing(data):
        st.button("Done", icon=":material/check:", on_click=partial(_take_up, None))
    st.menu_button(
        "Experiment",
        [tool for tool in TOOLS if tool != "edit" or _is_editable(data)],
        format_func=TOOLS.__getitem__,
        icon=":material/science:",
        key="experiment_menu",
        on_click=lambda: _take_up(st.session_state["experiment_menu"]),
    )


def pin_button(run: Run) -> None:
    if pinned():
        st.button("Unpin", icon=":material/keep_off:", on_click=st.session_state.pop, args=["pin"])
        return

    def pin() -> None:
        projection = compute.projection_for(run.data, run.settings)
        st.session_state["pin"] = Pinned.of(run, projection, sample_of(run.settings))
        state.update(View, playback=False)

    tip = "Keep this run on show, to compare the next ones with."
    st.button("Pin", icon=":material/keep:", help=tip, on_click=pin)


def pinned() -> Pinned | None:
    return st.session_state.get("pin")


def sample_of(settings: Settings) -> Hashable:
    source = own_data.dataset_for(settings)
    return source.digest if source else (settings.data, settings.n, settings.seed)


def is_editing(data: DataSet) -> bool:
    view = state.current(View)
    chosen = st.session_state.get("editing", False)
    return chosen and not view.playback and view.scrub == "none" and _is_editable(data)


def keep_edits(edits: str) -> None:
    try:
        state.update(Settings, edits=edits)
    except Refusal:
        state.notify(f"At most {MOST_EDITS} moves and additions are kept. Undo some, or Reset.")
        st.session_state["editing"] = False


def _is_editable(data: DataSet) -> bool:
    """Every point must be drawn, the added ones too."""
    return is_planar(data) and len(data.points) + MOST_EDITS <= MAX_TRACKED_POINTS


def _take_up(tool: str | None) -> None:
    state.update(View, playback=tool == "playback", scrub=tool if tool in SCRUBBED else "none")
    st.session_state["editing"] = tool == "edit"
