"""What a visitor can take from a run: files, and the code that repeats it."""

import codecs
import io
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import PurePath

import numpy as np
import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from tarc import tables
from tarc.experiments.methods import Outcome
from tarc.experiments.results import barcode_table, history_table, score_table
from tarc.experiments.run import Run, input_of
from tarc.experiments.snippet import POINTS_FILE, snippet
from tarc.figures.players.offline import PANELS, player_page
from tarc.figures.report import describe_run, report_html
from tarc.figures.style import Spec
from tarc.settings import OWN_DATA
from tarc.ui.parts.text import plain
from tarc.ui.parts.widgets import menu
from tarc.ui.session import own_data

EXCEL = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def download(
    label: str, make: Callable[[], bytes | str], name: str, mime: str = "text/csv"
) -> None:
    """The file is made only when asked for."""

    def content() -> bytes:
        data = made.encode() if isinstance(made := make(), str) else made
        # Without the mark, Excel reads UTF-8 as a local code page.
        return codecs.BOM_UTF8 + data if mime == "text/csv" and not data.isascii() else data

    st.download_button(label, content, name, mime, icon=":material/download:", on_click="ignore")


def download_menu(run: Run) -> DeltaGenerator | None:
    """Offer the run's own files at once, and return the open menu for `comparison_downloads`."""
    if files := menu("Download", "downloads", 300, icon=":material/download:"):
        with files:
            _labelled_table(run)
            download("History (CSV)", lambda: tables.frame_csv(history_table(run)), "history.csv")
            download("Barcode (CSV)", lambda: tables.frame_csv(barcode_table(run)), "barcode.csv")
    return files


def comparison_downloads(run: Run, outcomes: Sequence[Outcome]) -> None:
    selection = own_data.selection_for(run.settings)
    notices = selection.notices if selection else ()
    download("Scores (CSV)", lambda: tables.frame_csv(score_table(outcomes)), "scores.csv")
    download(
        "Report (HTML)", lambda: report_html(run, outcomes, notices), "report.html", "text/html"
    )


def player_download(run: Run, setting: str, data: Spec) -> None:
    page = partial(player_page, run.data.name, describe_run(run, setting), PANELS, data)
    download("These panels, to play offline (HTML)", page, "panels.html", "text/html")


def code_menu(run: Run) -> None:
    if panel := menu("Show the code", "code", 560, icon=":material/code:"):
        with panel:
            st.code(snippet(run.settings, run.data), wrap_lines=True)
            if run.settings.data == OWN_DATA:
                st.caption("The code reads your features exactly as they were clustered:")
                points = input_of(run.data, run.settings)
                download(POINTS_FILE, partial(points_csv, points), POINTS_FILE)


def points_csv(points: np.ndarray) -> bytes:
    file = io.BytesIO()
    np.savetxt(file, points, fmt="%.17g", delimiter=",")
    return file.getvalue()


def _labelled_table(run: Run) -> None:
    selection, labels = own_data.selection_for(run.settings), run.fit.labels
    if selection is None or run.settings.edits:  # edited points are not the table's rows
        download(
            "Points and clusters (CSV)", lambda: tables.frame_csv(_points(run)), "clusters.csv"
        )
        return
    stem = f"{PurePath(selection.table.name).stem}-clusters"
    download(
        "Your table with clusters (CSV)",
        lambda: tables.labelled_csv(selection, labels),
        f"{stem}.csv",
    )
    for notice in tables.csv_notices(selection.table):
        st.caption(plain(notice))
    try:
        tables.check_fits_excel(selection.table)
    except ValueError as refusal:
        st.caption(plain(str(refusal)))
    else:
        download(
            "Your table with clusters (Excel)",
            lambda: tables.labelled_excel(selection, labels),
            f"{stem}.xlsx",
            EXCEL,
        )


def _points(run: Run) -> pd.DataFrame:
    data = run.data
    columns = dict(zip(data.feature_names, data.points.T, strict=True))
    if data.truth is not None:
        columns["class"] = np.array([*data.class_names, ""])[data.truth]
    return pd.DataFrame(columns | {"cluster": run.fit.labels})
