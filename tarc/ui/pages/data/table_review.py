"""The Data page's view of a table: a preview, and every guess with a control to override it."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from html import escape
from typing import Any

import pandas as pd
import streamlit as st

from tarc import tables
from tarc.figures.markup import html_table
from tarc.figures.panels.captions import describe_size
from tarc.settings import OWN_DATA, Settings
from tarc.tables import Choices, Role, Table, TableError, Use
from tarc.ui.parts.text import bullets, plain, show_problem
from tarc.ui.parts.widgets import showing
from tarc.ui.session import own_data, state
from tarc.ui.session.own_data import Reading
from tarc.ui.shell.navigation import open_page

PREVIEW_ROWS, PREVIEW_COLUMNS, PREVIEW_CHARACTERS = 8, 30, 40
MISSING = {"set-aside": "Set the row aside", "impute": "Fill in the median"}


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
    with st.container(horizontal=True):
        _reading_controls(reading)
    if table := reading.table:
        uses = reading.selection.uses if reading.selection else table.uses
        _choice_controls(reading, table)
        _preview(table, uses)


def _status(reading: Reading) -> None:
    if selection := reading.selection:
        st.markdown(f"Ready: {describe_size(selection.dataset)}")
        if selection.notices:
            st.info(bullets(selection.notices), icon=":material/info:")
        return
    show_problem(f"{reading.problem} Until then, the data and settings stay as they were.")
    if isinstance(problem := reading.problem, tables.AmbiguousTableError) and problem.option:
        with st.container(horizontal=True):
            for value, meaning in problem.choices.items():
                choose = partial(_set_option, reading, problem.option, value)
                st.button(plain(meaning[0].upper() + meaning[1:]), on_click=choose)


def _reading_controls(reading: Reading) -> None:
    table = reading.table
    used = table.options if table else reading.options
    problem = reading.problem if isinstance(reading.problem, TableError) else None
    sheets = (
        table.sheets
        if table
        else tuple(problem.choices)
        if problem and problem.option == "sheet"
        else ()
    )
    is_text = table.format == "text" if table else not sheets

    def option(name: str, label: str, titles: Mapping[str, str], tip: str) -> None:
        value = getattr(used, name)
        titles = {**titles} | ({value: value} if value is not None and value not in titles else {})
        binding = showing(f"table_{name}", value, partial(_set_option, reading, name))
        st.selectbox(
            label,
            list(titles),
            format_func=titles.__getitem__,
            help=tip,
            width=230,
            placeholder="Guess",
            **binding,
        )

    if sheets:
        option(
            "sheet", "Sheet", {name: name for name in sheets}, "The sheet of the workbook to read."
        )
    if is_text:
        option("separator", "Separator", _titled(tables.SEPARATORS), "The sign between cells.")
    if table is None or used.decimal:
        option(
            "decimal",
            "Decimal mark",
            _titled(tables.DECIMAL_MARKS),
            "1.5 has a point; 1,5 a comma.",
        )
    if is_text or sheets:
        st.number_input(
            "Header row",
            min_value=0,
            step=1,
            placeholder="Guess",
            help="The row with the columns' names, counted from 1. Use 0 if there is none.",
            width=160,
            **showing(
                "table_header_row", used.header_row, partial(_set_option, reading, "header_row")
            ),
        )
    if is_text or used.encoding:
        option("encoding", "Encoding", tables.ENCODINGS, "Change this if letters look wrong.")


def _choice_controls(reading: Reading, table: Table) -> None:
    made = reading.selection.choices if reading.selection else reading.choices
    guessed = [name for name, use in table.uses.items() if use.role is Role.FEATURE]
    features = guessed if made.features is None else list(made.features)

    def binding(name: str, value: object) -> dict[str, Any]:
        return showing(f"table_{name}", value, partial(_set_choice, reading, name))

    st.multiselect(
        "Features",
        [column.name for column in table.columns if column.is_numeric or column.name in features],
        help="The columns that place each row in space.",
        **binding("features", features),
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.selectbox(
            "True labels",
            [tables.NO_LABELS, *table.uses],
            format_func=lambda name: name or "(none)",
            help="Known classes, if you have them. They only score the result.",
            width=230,
            **binding("labels", made.labels or tables.NO_LABELS),
        )
        st.selectbox(
            "Missing values",
            list(MISSING),
            format_func=MISSING.__getitem__,
            help="A row that is set aside stays in the download, with no cluster.",
            width=230,
            **binding("missing", made.missing or "set-aside"),
        )
        tip = "Give each feature the same spread, so that none drowns the others."
        st.toggle("Standardise", help=tip, **binding("standardise", bool(made.standardise)))
        if table.totals.any():
            st.toggle(
                "Keep rows that look like totals", **binding("keep_totals", bool(made.keep_totals))
            )


def _preview(table: Table, uses: Mapping[str, Use]) -> None:
    frame = table.preview(PREVIEW_ROWS).iloc[:, :PREVIEW_COLUMNS]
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


def _titled(signs: Mapping[str, str]) -> dict[str, str]:
    return {sign: name.capitalize() for name, sign in signs.items()}


def _set_option(reading: Reading, name: str, value: Any) -> None:
    """The columns may change with it, so they are guessed afresh; another sheet starts over."""
    options = tables.ReadOptions() if name == "sheet" else reading.options
    kept = Choices(missing=reading.choices.missing)
    own_data.revise(Reading(reading.content, reading.name, replace(options, **{name: value}), kept))


def _set_choice(reading: Reading, name: str, value: Any) -> None:
    """A column cannot be both a feature and the labels, so the newer choice wins."""
    value = tuple(value) if name == "features" else value
    choices = replace(reading.choices, **{name: value})
    if name == "features" and choices.labels in value:
        choices = replace(choices, labels=tables.NO_LABELS)
    if name == "labels" and choices.features:
        choices = replace(choices, features=tuple(f for f in choices.features if f != value))
    own_data.revise(replace(reading, choices=choices))
