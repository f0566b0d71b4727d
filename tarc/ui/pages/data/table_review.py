"""The Data page's view of a table: what was read, any warnings, the controls and a preview."""

from collections.abc import Mapping
from functools import partial
from html import escape

import pandas as pd
import streamlit as st

from tarc import tables
from tarc.experiments.run import Run, is_slow
from tarc.figures.markup import html_table
from tarc.figures.panels.captions import describe_size
from tarc.refusal import Refusal
from tarc.settings import OWN_DATA, Settings
from tarc.tables import Table, Use
from tarc.ui.pages.data.table_controls import set_option, table_controls
from tarc.ui.parts.result_checks import result_checks
from tarc.ui.parts.text import bullets, plain, show_problem
from tarc.ui.session import compute, own_data, state
from tarc.ui.session.own_data import Reading
from tarc.ui.shell.navigation import open_page

PREVIEW_ROWS, PREVIEW_COLUMNS, PREVIEW_CHARACTERS = 8, 30, 40


def review(reading: Reading) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.header(plain(reading.name), anchor=False, width="content")
        st.space("stretch")
        if reading.problem:
            st.button("Discard these choices", on_click=own_data.discard_pending)
        elif st.button("Cluster it in Explore", type="primary"):
            if state.current(Settings).data != OWN_DATA:
                own_data.revise(reading)
            open_page("Explore", state.current(Settings))
    with st.container():
        _status(reading)
    table_controls(reading)
    if table := reading.table:
        _preview(table, reading.selection.uses if reading.selection else table.uses)


def _status(reading: Reading) -> None:
    if selection := reading.selection:
        st.markdown(f"Ready: {describe_size(selection.dataset)}")
        settings = state.current(Settings)
        result_checks(settings, _run_at_hand(settings))
        if selection.notices:
            st.info(bullets(selection.notices), icon=":material/info:")
        return
    show_problem(f"{reading.problem} Until then, the data and settings stay as they were.")
    if isinstance(problem := reading.problem, tables.AmbiguousTableError) and problem.option:
        with st.container(horizontal=True):
            for value, meaning in problem.choices.items():
                choose = partial(set_option, reading, problem.option, value)
                st.button(plain(meaning[0].upper() + meaning[1:]), on_click=choose)


def _run_at_hand(settings: Settings) -> Run | None:
    """Explore's run, if it is done or takes only a moment."""
    data = own_data.dataset_for(settings)
    if data is None or settings.sigma or settings.edits:
        return None
    if is_slow(data, settings):
        return compute.finished_run(data, settings)
    try:
        return compute.run_for(data, settings)
    except Refusal:  # Explore says why, beside the settings to change.
        return None


def _preview(table: Table, uses: Mapping[str, Use]) -> None:
    frame = table.preview(PREVIEW_ROWS, PREVIEW_COLUMNS)
    roles = [
        "",
        *(
            f'<span class="role {uses[name].role.name.lower()}">{uses[name].role}</span>'
            for name in frame
        ),
    ]
    rows = [[str(number), *map(_cell, cells)] for number, *cells in frame.itertuples(name=None)]
    st.html(html_table(["Row", *frame.columns], [roles, *rows], "Preview of the table"))
    st.caption(
        f"The first {len(frame)} of {table.n_rows:,} rows and {frame.shape[1]} of "
        f"{len(table.columns):,} columns, as typed."
    )
    with st.expander("Why each column has its role"):
        reasons = [(name, str(use.role), use.reason) for name, use in uses.items()]
        st.dataframe(pd.DataFrame(reasons, columns=["Column", "Role", "Because"]), hide_index=True)


def _cell(text: str) -> str:
    return escape(text if len(text) <= PREVIEW_CHARACTERS else text[:PREVIEW_CHARACTERS] + "…")
