"""The Data page's ways to bring in a table."""

from functools import partial

import streamlit as st

from tarc import tables
from tarc.paths import ASSETS
from tarc.ui.parts.widgets import one_shot_uploader
from tarc.ui.session import own_data

PASTED = "pasted.txt"
_load = partial(own_data.upload, on_data_page=True)


def file_input() -> None:
    one_shot_uploader(
        "A table or distances: CSV or other text, Excel, SPSS, Stata, Parquet, ARFF, JSON, NumPy, "
        "MATLAB, Matrix Market, word vectors, PLY or OFF, also zipped",
        "data_upload",
        lambda file: _load(file.getvalue(), file.name),
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(
            f"Up to {tables.MAX_BYTES // 2**20} MB unpacked, {tables.MAX_ROWS:,} rows and "
            f"{tables.MAX_COLUMNS:,} columns. No other visitor can see your file. Made-up samples:",
            width="content",
        )
        for path in sorted((ASSETS / "samples").glob("*.csv")):
            load = partial(_load, path.read_bytes(), path.name)
            st.button(path.name, type="tertiary", icon=":material/description:", on_click=load)


def pasted_input() -> None:
    with st.form("paste", border=False):
        st.text_area("Copy cells in a spreadsheet, and paste them here", height=150, key="pasted")
        st.form_submit_button(
            "Read these cells",
            on_click=lambda: _load(st.session_state["pasted"].encode(errors="replace"), PASTED),
        )
