"""The parts of the Regimes page."""

import itertools
from typing import Any

import streamlit as st

from tarc.dataset import DataSet
from tarc.experiments.jobs import Results, refusals
from tarc.experiments.methods import METHODS
from tarc.experiments.run import is_slow
from tarc.experiments.scores import SCORE_TITLES
from tarc.experiments.sweep import NONE, OVERLAP_EXAMPLE, Grid, Sweep, usual_range
from tarc.experiments.sweep_summary import Summary
from tarc.figures.regimes import gap_figure, sweep_figure
from tarc.refusal import Refusal
from tarc.settings import AXES, NAMES, OWN_DATA, Settings
from tarc.settings.changes import symbol_of
from tarc.settings.view import View
from tarc.tables import frame_csv
from tarc.ui.parts import controls
from tarc.ui.parts.charts import chart
from tarc.ui.parts.takeaway import download
from tarc.ui.parts.text import bullets
from tarc.ui.parts.widgets import choice, menu, number_text, showing, stepped_slider, switch
from tarc.ui.session import own_data, state
from tarc.ui.session.filling import fill_in
from tarc.ui.shell.navigation import link_to, open_page

HEIGHT = 430
MOST_FITS = 15_000
STARTS_ALONE_UP_TO_POINTS = 1_000
DATA_CONTROLS = ("data", "sigma", "n", "k")


def follow_data() -> None:
    """Sweep the overlapping sets until the visitor chooses other data, and then sweep that."""
    settings, sweep = state.current(Settings), state.current(Sweep)
    chosen = _choice_of_data()
    if chosen == st.session_state.get("swept_data", Settings().data):
        return
    if settings.data == OWN_DATA and (sweep.x, sweep.y) == (Sweep().x, Sweep().y):
        sweep = sweep.changed(x="k", y="sigma")  # what matters on a new table is k, not λμ
    if settings.data != OVERLAP_EXAMPLE:
        sweep = sweep.changed(source="current")
    state.propose(sweep)


def _choice_of_data() -> str:
    settings = state.current(Settings)
    own = own_data.dataset_for(settings)
    return own.name if own else settings.data


def sidebar() -> None:
    st.session_state["swept_data"] = _choice_of_data()
    sweep = state.current(Sweep)
    if not state.current(View).presenter:
        with st.sidebar:
            sources = {"overlap": "Overlapping sets", "current": "My data"}
            switch(
                Sweep,
                "source",
                "Data to sweep",
                sources,
                help="My data is whatever Explore shows.",
            )
    hidden = {sweep.x, sweep.y, *(DATA_CONTROLS if sweep.source == "overlap" else ())}
    controls.sidebar(only=[name for name in NAMES if name not in hidden])


def sweep_controls(base: Settings) -> None:
    if state.current(View).presenter:
        return
    axes = {name: NAMES[name] for name in AXES}
    rivals = {NONE: "Nothing"} | {key: method.title for key, method in METHODS.items()}
    across, up, shown, rival = st.columns(4)
    with across:
        choice(Sweep, "x", "Across", axes, help="The first setting to vary.")
        _range_control("x", base)
    with up:
        choice(Sweep, "y", "Up", axes | {NONE: "Nothing: draw curves"}, help="The second one.")
        _range_control("y", base)
    with shown:
        choice(Sweep, "score", "Score", SCORE_TITLES, help="All but silhouette need true labels.")
        stepped_slider(Sweep, "steps", "Steps on each axis", range(3, 21), help="More take longer.")
    with rival:
        choice(Sweep, "against", "Lead over", rivals, help="Subtract this method's score.")
        stepped_slider(Sweep, "seeds", "Seeds", range(1, 11), help="Each cell is their mean.")


def results(grid: Grid, data: DataSet) -> None:
    cells = len(list(itertools.product(*grid.axes.values())))
    if cells * grid.sweep.seeds > MOST_FITS:
        raise Refusal(
            f"This page runs at most {MOST_FITS:,} fits. Use fewer steps or seeds, or 'tarc sweep'."
        )
    score = grid.sweep.score
    if data.truth is None and score != "silhouette":
        st.info("This data has no true labels, so the score shown is the silhouette.")
        score = "silhouette"
    status, place = st.container(), st.empty()
    drafts = itertools.count()

    def draw(found: Results, final: bool = False) -> None:
        with place.container(key="sweep_done" if final else None):
            _charts(
                Summary.of(grid, grid.table(found), score),
                "sweep" if final else f"draft_{next(drafts)}",
                final,
            )

    largest = max(grid.axes.get("n", [len(data.points)]))
    wait = is_slow(data, grid.base) or largest > STARTS_ALONE_UP_TO_POINTS
    found = fill_in(grid.jobs, status, draw, wait)
    draw(found, final=True)
    if reasons := refusals(found):
        st.warning("Some cells are empty:\n\n" + bullets(reasons[:3]))
    with st.container(horizontal=True):
        download("Results (CSV)", lambda: frame_csv(grid.table(found)), "sweep.csv")
        _cell_menu(grid)


def _charts(summary: Summary, key: str, clickable: bool) -> None:
    left, right = st.columns([1.7, 1], gap="medium")
    with left:
        st.markdown(f"**{summary.title}**")
        sentence = summary.describe()
        selecting: dict[str, Any] = (
            {"on_select": "rerun", "selection_mode": "points"} if clickable else {}
        )
        event = chart(
            sweep_figure(summary), f"{summary.title}. {sentence}", HEIGHT, key=key, **selecting
        )
        band = "" if len(summary.grid.axes) == 2 else " The band spans the seeds."
        st.caption(f"{sentence}{band} Click to open a run in Explore.")
    with right:
        title = "The barcode's gap beside the score"
        st.markdown(f"**{title}**")
        sentence = summary.describe_gap()
        chart(gap_figure(summary), f"{title}. {sentence}", HEIGHT, key=f"{key}_gap")
        band = " The band spans the other axis." if len(summary.grid.axes) == 2 else ""
        st.caption(sentence + band)
    for point in event.selection.points if clickable else ():
        if indices := point.get("customdata"):
            indices = indices.values() if isinstance(indices, dict) else indices
            cell = (
                values[int(i)]
                for values, i in zip(summary.grid.axes.values(), indices, strict=False)
            )
            open_page("Explore", summary.grid.settings_at(*cell))


def _range_control(axis: str, base: Settings) -> None:
    sweep = state.current(Sweep)
    if (name := getattr(sweep, axis)) == NONE:
        return
    field, key = f"{axis}_range", f"{axis}_range_{name}"
    span = getattr(sweep, field) or usual_range(name, base)
    span = tuple(int(end) if AXES[name].whole else end for end in span)
    st.select_slider(
        f"Range of {symbol_of(name)}",
        sorted({*base.steps(name), *span, *usual_range(name, base)}),
        value=span,
        format_func=number_text,
        help="The first and last value.",
        **showing(key, span, lambda ends: state.update(Sweep, **{field: tuple(map(float, ends))})),
    )


def _cell_menu(grid: Grid) -> None:
    """The keyboard's way to do what a click on the chart does."""
    if not (panel := menu("Open a run by its values", "cell", 260)):
        return
    with panel:
        values = [
            st.selectbox(NAMES[name], steps, format_func=number_text)
            for name, steps in grid.axes.items()
        ]
        link_to("Explore", "Open in Explore", grid.settings_at(*values))
