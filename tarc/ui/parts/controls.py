"""The sidebar: one control for each setting, with a plain name and a tooltip."""

from collections.abc import Callable, Collection
from functools import partial

import streamlit as st

from tarc.examples.catalogue import EXAMPLES, MIN_POINTS
from tarc.settings import MAX_SEED, NAMES, OWN_DATA, Settings
from tarc.settings.solvers import SOLVERS
from tarc.settings.view import View
from tarc.ui.parts.suggestion import suggestion_beside_k
from tarc.ui.parts.widgets import bound, choice, log_steps, one_shot_uploader, stepped_slider
from tarc.ui.session import own_data, state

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
    "Euclidean: they are close in a straight line.",
    "lambda_mu": "The tug of war. Small values follow the shapes in the prior; large values pull "
    "towards round clusters, as K-means does.",
    "radius": "How far the random graph may stray from the prior. It bounds b, the chance of a "
    "link between any two points. It matters most when b takes the worst case.",
    "tau": "How far b moves in one iteration. It takes a tiny value to see b glide.",
    "graph": "Use the average of all random graphs, or draw 30 afresh in each iteration.",
    "b_update": "The paper's update lowers the objective, so b falls to 0. The worst case lets an "
    "opponent choose b, so it climbs to its bound.",
    "init": "Begin from random memberships or from the K-means result.",
}
OPTIONS = {
    "data": {key: example.title for key, example in EXAMPLES.items()} | {OWN_DATA: "Your own data"},
    "method": {key: solver.title for key, solver in SOLVERS.items()},
    "prior": {"persistence": "Persistence", "euclidean": "Euclidean"},
    "graph": {"expected": "Expected", "sampled": "Sampled (Monte Carlo)"},
    "b_update": {"paper": "The paper's", "worst_case": "Worst case"},
    "init": {"random": "Random", "k-means": "K-means"},
}
LOG_STEPS = {
    "lambda_mu": log_steps(-4, 1, (1, 1.5, 2, 3, 5, 7)),
    "radius": log_steps(-4, 1, (1, 2, 3, 5)),
    "tau": log_steps(-13, 0, (1, 2, 5)),
}
MAIN = ("data", "sigma", "seed", "method", "prior", "k", "lambda_mu", "radius", "tau")
ADVANCED = ("n", "b_update", "graph", "init")
SIGMA_STEPS = 60
_METHOD_ARGUMENTS = {name for solver in SOLVERS.values() for name in solver.arguments}


def sidebar(only: Collection[str] = NAMES, extra: Callable[[], None] | None = None) -> None:
    """Draw the controls named in `only`; `extra` adds a page's own under Advanced."""
    view = state.current(View)
    with st.sidebar:
        if view.presenter:
            for name in (*MAIN, *ADVANCED):
                if name in only and name in view.controls:
                    control(name)
            return
        for name in MAIN:
            if name in only:
                control(name)
                if name == "data":
                    upload_control()
        if extra or any(name in only for name in ADVANCED):
            with st.expander("Advanced"):
                for name in ADVANCED:
                    if name in only:
                        control(name)
                if extra:
                    extra()


def control(name: str) -> None:
    settings = state.current(Settings)
    unused = name in _METHOD_ARGUMENTS and name not in settings.arguments
    tip = HELP[name] + (f" {SOLVERS[settings.method].title} does not use it." if unused else "")
    if name in OPTIONS:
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
