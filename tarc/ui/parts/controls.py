"""The sidebar: one control for each setting, with a plain name and a tooltip."""

from collections.abc import Callable, Collection
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from tarc.examples.catalogue import EXAMPLES, MIN_POINTS
from tarc.experiments.levers import where_it_counts
from tarc.experiments.run import Run
from tarc.settings import MAX_SEED, NAMES, OWN_DATA, Settings
from tarc.settings.changes import OPTIONS, described, symbol_of, unusual
from tarc.settings.solvers import SOLVERS
from tarc.settings.view import View
from tarc.ui.parts.suggestion import suggestion_beside_k
from tarc.ui.parts.widgets import (
    bound,
    choice,
    log_steps,
    one_shot_uploader,
    showing,
    stepped_slider,
    switch,
)
from tarc.ui.session import compute, own_data, state

HELP = {
    "data": "An example, or a table of your own: CSV, Excel, Parquet and more.",
    "n": "How many points to draw from the example.",
    "sigma": "How far the points are scattered. On real data it is added noise, as a share of the "
    "columns' typical spread.",
    "seed": "Fixes the sample and the random start. Moving a slider keeps both.",
    "method": "T-ARC is the paper's method, repaired. RobustTARC also copes with outliers, bridges "
    "and many clusters. Algorithm 1 as printed is our literal reading of the paper.",
    "k": "How many clusters to look for. T-ARC may leave some of them empty.",
    "prior": "What makes two points similar. Persistence: a chain of short hops joins them. "
    "With loops and voids: also that they lie around the same hole, even where shapes touch. "
    "Euclidean: they are close in a straight line.",
    "lambda_mu": "The tug of war. Small values follow the shapes in the prior; large values pull "
    "towards round clusters, as K-means does.",
    "radius": "How far the random graph may stray from the prior. It bounds the share of links "
    "made blindly, and matters most when b takes the worst case.",
    "tau": "How far b, the chance of a blind link, moves in one iteration.",
    "graph": "Use the average of all random graphs, or draw 30 afresh in each iteration.",
    "b_update": "The paper's update lowers the objective, so b falls to 0. The worst case lets an "
    "opponent choose b, so it climbs to its bound.",
    "init": "Begin from random memberships or from the K-means result.",
    "metric": "Cosine compares directions from the origin and ignores length, which suits word "
    "counts and embeddings. An uploaded matrix of distances is used as it is.",
}
LOG_STEPS = {
    "lambda_mu": log_steps(-4, 1, (1, 1.5, 2, 3, 5, 7)),
    "radius": log_steps(-4, 1, (1, 2, 3, 5)),
    "tau": log_steps(-13, 0, (1, 2, 5)),
}
MAIN = (
    "data",
    "sigma",
    "seed",
    "method",
    "prior",
    "homology",
    "k",
    "lambda_mu",
    "radius",
    "b_update",
    "tau",
)
ADVANCED = ("n", "metric", "graph", "init")
# One control sets both `prior` and `homology`.
PRIORS = {
    "Persistence": ("persistence", 0),
    "With loops": ("persistence", 1),
    "With loops and voids": ("persistence", 2),
    "Euclidean": ("euclidean", 0),
}
SIGMA_STEPS = 60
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
    ends = {name: (LOG_STEPS[name][0], LOG_STEPS[name][-1]) for name in places}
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
    unused = _is_unused(name, settings)
    tip = HELP[name] + (f" {SOLVERS[settings.method].title} does not use it." if unused else "")
    if name == "metric" and (own := own_data.dataset_for(settings)) and own.is_distance_matrix:
        st.selectbox(NAMES[name], ["As given in the file"], help=tip, disabled=True)
    elif name == "b_update":
        switch(Settings, name, NAMES[name], OPTIONS[name], help=tip, disabled=unused)
    elif name in OPTIONS:
        choice(Settings, name, NAMES[name], OPTIONS[name], help=tip, disabled=unused)
    elif name == "seed":
        _seed_control(settings)
    else:
        unused |= name == "n" and settings.data == OWN_DATA
        steps = slider_steps(name, settings)
        stepped_slider(Settings, name, NAMES[name], steps, help=tip, disabled=unused)
        if name == "k":
            suggestion_beside_k(settings)


def slider_steps(name: str, settings: Settings) -> list[float]:
    example = EXAMPLES.get(settings.data)
    if name == "k":
        return list(range(2, 13 if example else 41))
    if name == "sigma":
        top = example.max_sigma if example else 1.0
        step = next(size for size in (0.001, 0.002, 0.005, 0.01, 0.02) if top / size <= SIGMA_STEPS)
        return [round(index * step, 3) for index in range(round(top / step) + 1)]
    if name == "n":
        if example is None:
            return [MIN_POINTS, MIN_POINTS + 1]
        sizes = (int(size) for size in log_steps(1, 6, (1, 1.5, 2, 3, 5, 7)))
        return [example.n, example.max_n, *(s for s in sizes if MIN_POINTS <= s < example.max_n)]
    return LOG_STEPS[name]


def upload_control() -> None:
    one_shot_uploader(
        "Upload a table of your own",
        "sidebar_upload",
        lambda file: own_data.upload(file.getvalue(), file.name),
        label_visibility="collapsed",
    )


def _seed_control(settings: Settings) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        st.number_input(NAMES["seed"], 0, MAX_SEED, help=HELP["seed"], **bound(Settings, "seed"))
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
    st.selectbox(NAMES["prior"], titles, titles.index(chosen), help=HELP["prior"], **arguments)
