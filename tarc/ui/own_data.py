"""The visitor's own data. It lives in the visitor's session and nowhere else."""

from dataclasses import dataclass

import streamlit as st

from tarc.core.cloud import Cloud
from tarc.core.robust.suggestion import suggest_clusters
from tarc.data.dataset import DataSet
from tarc.data.tables import Selection, read_table, select_data
from tarc.study.run import is_large
from tarc.study.settings import MAX_CLUSTERS, OWN_DATA, Settings
from tarc.ui import state


@dataclass(frozen=True, eq=False)
class OwnData:
    dataset: DataSet
    selection: Selection | None = None
    """The table behind the data; a drawing has none."""


def current() -> OwnData | None:
    return st.session_state.get("own_data")


def adopt(own: OwnData) -> None:
    """Make `own` the data on every page. Settings from a link that waited for it are kept."""
    if not (state.settings_await_file() and current() is None):
        state.update(Settings, data=OWN_DATA, method="robust", sigma=0.0, k=_first_k(own.dataset))
    st.session_state["own_data"] = own


def upload(content: bytes, name: str) -> None:
    """Read a file with every guess taken. A refusal leaves the data and settings as they were."""
    try:
        selection = select_data(read_table(content, name))
    except ValueError as refusal:
        state.notify(f"{name} was not loaded. {refusal}")
    else:
        adopt(OwnData(selection.dataset, selection))


def _first_k(data: DataSet) -> int:
    """The number of true classes, or else what a clear gap in the barcode suggests."""
    if 2 <= len(data.class_names) <= min(MAX_CLUSTERS, len(data.points) // 2):
        return len(data.class_names)
    if len(data.points) < 2 or is_large(data):
        return 2
    suggestion = suggest_clusters(Cloud(data.points))
    return suggestion.n_clusters if suggestion.clear else 2
