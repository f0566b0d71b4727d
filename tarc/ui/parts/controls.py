"""The sidebar: one control for each setting, with a plain name and a tooltip."""

from collections.abc import Callable, Collection
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from tarc.experiments.levers import where_it_counts
from tarc.experiments.run import Run
from tarc.settings import ENTRIES, MAX_SEED, NAMES, OWN_DATA, Settings
from tarc.settings.changes import described, symbol_of, unusual
from tarc.settings.solvers import SOLVERS
from tarc.settings.view import View
from tarc.ui.parts.suggestion import suggestion_beside_k
from tarc.ui.parts.widgets import (
    bound,
    choice,
    one_shot_uploader,
    showing,
    stepped_slider,
    switch,
)
from tarc.ui.session import compute, own_data, state

MAIN = [name for name in NAMES if not ENTRIES[name].advanced]
ADVANCED = [name for name in NAMES if ENTRIES[name].advanced]
# One control sets both `prior` and `homology`.
PRIORS = {
    "Persistence": ("persistence", 0),
    "With loops": ("persistence", 1),
    "With loops and voids": ("persistence", 2),
    "Euclidean": ("euclidean", 0),
}
_METHOD_ARGUMENTS = {name for solver in SOLVERS.values() for name in solver.arguments}


def sidebar(
    only: Collection[str] = NAMES, extra: Callable[[], None] | None = None
) -> dict[str, DeltaGenerator]:
    """Draw the controls named in `only`; `extra` adds a page's own under Advanced.
    Gives a place for a note under the sliders of r and τ, where they are on show."""
    view, places = state.current(View), {}
    shown = [name for name in on_show(view) if name in only]
    with st.sidebar:
        for name in shown:
            if name != "homology":
                control(name)
            if name == "data" and not view.presenter:
                upload_control()
            if name in ("radius", "tau"):
                places[name] = st.container(key=f"note_{name}", gap=None)
        if not view.presenter and (extra or any(name in only for name in ADVANCED)):
            with st.expander("Advanced"):
                for name in ADVANCED:
                    if name in only:
                        control(name)
                if extra:
                    extra()
        _reset([name for name in NAMES if name in only and name not in shown])
    return places


def on_show(view: View) -> list[str]:
    """The controls that can be seen without opening anything."""
    if not view.presenter:
        return list(MAIN)
    kept = {*view.controls, *["b_update"] * ("radius" in view.controls)}
    if kept & {"prior", "homology"}:
        kept |= {"prior", "homology"}
    return [name for name in (*MAIN, *ADVANCED) if name in kept]


def heatmap_order() -> None:
    choice(
        View,
        "order",
        "Heatmap order",
        {"tree": "Merge tree", "input": "As in the data"},
        help="Merge-tree order puts points that merge early side by side, so groups are blocks.",
    )


def note_idle_sliders(run: Run, places: dict[str, DeltaGenerator]) -> None:
    """One note for both, under the lower of the sliders that it is about."""
    ends = {name: (min(run.settings.steps(name)), max(run.settings.steps(name))) for name in places}
    if idle := [name for name in places if compute.slider_is_idle(run, name, ends[name])]:
        with places[idle[-1]]:
            st.caption(f"Neither end of {' or '.join(map(symbol_of, idle))} changes the clusters.")
            for name in idle:
                make_count = partial(_make_count, run, name, ends[name])
                st.button(f"Make {symbol_of(name)} count", type="tertiary", on_click=make_count)


def _make_count(run: Run, name: str, ends: tuple[float, float]) -> None:
    if settings := where_it_counts(run, name, ends):
        state.store(settings)
    else:
        state.notify(
            f"Even with much more doubt, {symbol_of(name)} does not change these clusters. "
            "Try T-ARC on Two moons."
        )


def _reset(unseen: list[str]) -> None:
    """It also names the changed settings that count but are out of sight."""
    settings = state.current(Settings)
    if changed := unusual(settings):
        with st.container(key="reset", gap=None):
            if hidden := [n for n in changed if n in unseen and not _is_unused(n, settings)]:
                st.caption(described(settings, hidden))
            st.button(
                "Reset",
                icon=":material/restart_alt:",
                type="tertiary",
                help="Keep the data set, and put every setting back.",
                on_click=state.reset,
            )


def _is_unused(name: str, settings: Settings) -> bool:
    return name in _METHOD_ARGUMENTS and name not in settings.arguments


def control(name: str) -> None:
    settings = state.current(Settings)
    if name == "prior":
        _prior_control(settings)
        return
    entry, unused = ENTRIES[name], _is_unused(name, settings)
    tip = entry.help + (f" {SOLVERS[settings.method].title} does not use it." if unused else "")
    if name == "metric" and (own := own_data.dataset_for(settings)) and own.is_distance_matrix:
        st.selectbox(NAMES[name], ["As given in the file"], help=tip, disabled=True)
    elif entry.options:
        widget = switch if name == "b_update" else choice
        widget(Settings, name, entry.title, entry.options, help=tip, disabled=unused)
    elif name == "seed":
        _seed_control(settings)
    else:
        unused |= name == "n" and settings.data == OWN_DATA
        stepped_slider(Settings, name, entry.title, settings.steps(name), help=tip, disabled=unused)
        if name == "k":
            suggestion_beside_k(settings)


def upload_control() -> None:
    one_shot_uploader(
        "Upload a table of your own",
        "sidebar_upload",
        lambda file: own_data.upload(file.getvalue(), file.name),
        label_visibility="collapsed",
    )


def _seed_control(settings: Settings) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        st.number_input(
            NAMES["seed"], 0, MAX_SEED, help=ENTRIES["seed"].help, **bound(Settings, "seed")
        )
        st.button(
            "New sample",
            help="Draw other points and another start, by moving on to the next seed.",
            on_click=partial(state.update, Settings, seed=settings.over_seeds(2)[1].seed),
        )


def _prior_control(settings: Settings) -> None:
    """It offers the priors that the method has."""

    def used(each: Settings) -> tuple[str, int]:
        return each.parameters.prior, each.parameters.homology

    def use(title: str) -> None:
        state.update(Settings, prior=PRIORS[title][0], homology=PRIORS[title][1])

    titles = [
        title
        for title, (prior, homology) in PRIORS.items()
        if used(settings.changed(prior=prior, homology=homology)) == (prior, homology)
    ]
    chosen = {pair: title for title, pair in PRIORS.items()}.get(used(settings), "Euclidean")
    arguments = showing("control_prior", chosen, use, is_default=True)
    st.selectbox(
        NAMES["prior"], titles, titles.index(chosen), help=ENTRIES["prior"].help, **arguments
    )
