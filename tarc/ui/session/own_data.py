"""The visitor's own data. It lives in the visitor's session and nowhere else."""

from dataclasses import dataclass, field, replace

import numpy as np
import streamlit as st

from tarc.core.numerics.sampling import sample_rows
from tarc.core.solvers.parameters import Parameters
from tarc.core.solvers.robust.suggestion import suggest_clusters
from tarc.dataset import DataSet
from tarc.experiments.run import cloud_of, is_large
from tarc.refusal import Refusal
from tarc.settings import MAX_CLUSTERS, OWN_DATA, Settings
from tarc.tables import Choices, ReadOptions, Selection, Table, TableError, read_table, select_data
from tarc.ui.session import cache, state


@dataclass(frozen=True, eq=False)
class Reading:
    """A file, what the visitor has said about it, and how far reading it got."""

    content: bytes
    name: str
    options: ReadOptions = field(default_factory=ReadOptions)
    choices: Choices = field(default_factory=Choices)
    table: Table | None = None
    selection: Selection | None = None
    problem: Refusal | None = None

    def attempted(self) -> "Reading":
        table = self.table
        try:
            table = table or read_table(self.content, self.name, self.options)
            selection = select_data(table, self.choices)
            _require_two_points(selection.dataset)
        except Refusal as problem:
            # A refusal's causes hold the frames that read the file, and all their data.
            problem.__cause__ = problem.__context__ = None
            return replace(self, table=table, selection=None, problem=problem.with_traceback(None))
        return replace(self, table=table, selection=selection, problem=None)

    @property
    def can_be_put_right(self) -> bool:
        return self.table is not None or (
            isinstance(self.problem, TableError) and bool(self.problem.option)
        )


@dataclass(frozen=True, eq=False)
class OwnData:
    dataset: DataSet
    reading: Reading | None = None
    """A drawing has none."""

    @property
    def selection(self) -> Selection | None:
        return self.reading.selection if self.reading else None

    def is_same_file(self, other: "OwnData") -> bool:
        return bool(
            self.reading and other.reading and self.reading.content is other.reading.content
        )


def current() -> OwnData | None:
    return st.session_state.get("own_data")


def dataset_for(settings: Settings) -> DataSet | None:
    own = current()
    return own.dataset if own and settings.data == OWN_DATA else None


def selection_for(settings: Settings) -> Selection | None:
    own = current()
    return own.selection if own and settings.data == OWN_DATA else None


def pending() -> Reading | None:
    """A reading that failed, and waits on the Data page to be put right."""
    return st.session_state.get("pending_reading")


def discard_pending() -> None:
    st.session_state.pop("pending_reading", None)


def upload(content: bytes, name: str, on_data_page: bool = False) -> None:
    """Read a file with every guess taken. A refusal leaves the data and settings as they were."""
    discard_pending()
    reading = Reading(content, name).attempted()
    if reading.selection or reading.can_be_put_right:
        _take(reading)
    if reading.problem and not (on_data_page and reading.can_be_put_right):
        remedy = " The Data page has the choices." if reading.can_be_put_right else ""
        state.notify(f"{name} was not loaded. {reading.problem}{remedy}")


def revise(reading: Reading) -> None:
    """Read a file again with an override."""
    _take(reading.attempted())


def change_choices(change: Choices) -> None:
    """Apply a remedy to the table that is in use."""
    if (own := current()) and own.reading:
        revise(replace(own.reading, choices=own.reading.choices.with_change(change)))
    if failed := pending():
        discard_pending()
        state.notify(f"That changed nothing. {failed.problem}")


def adopt(own: OwnData) -> None:
    """Make `own` the data on every page, with settings that suit it unless it has some already."""
    before = current()
    if before and own.is_same_file(before) and state.current(Settings).data == OWN_DATA:
        if own.dataset.class_names not in ((), before.dataset.class_names):
            state.update(Settings, k=_first_k(own.dataset))
    elif not (state.settings_await_file() and before is None):
        # With the library's seed, the app, `tarc cluster` and RobustTARC() give the same labels.
        defaults = {"method": "robust", "sigma": 0.0, "seed": Parameters.seed}
        state.update(Settings, data=OWN_DATA, k=_first_k(own.dataset), **defaults)
    if before and state.current(Settings).edits:
        state.update(Settings, edits="")
    if before and not own.is_same_file(before):
        cache.forget_private()
    # A value that is only overwritten stays in Streamlit's copy of the state until the next run.
    st.session_state.pop("own_data", None)
    st.session_state["own_data"] = own
    discard_pending()


def _take(reading: Reading) -> None:
    if reading.selection:
        adopt(OwnData(reading.selection.dataset, reading))
    else:
        st.session_state["pending_reading"] = reading


def _require_two_points(data: DataSet) -> None:
    if (data.points == data.points[0]).all():
        raise Refusal(
            "2 clusters need 2 distinct points, but the table has only 1. Add rows that differ."
        )


def _first_k(data: DataSet) -> int:
    """The number of true classes, or else the suggested k if groups stand out."""
    distinct = len(np.unique(data.points[sample_rows(len(data.points), 2_000)], axis=0))
    if 2 <= len(data.class_names) <= min(MAX_CLUSTERS, len(data.points) // 2, distinct):
        return len(data.class_names)
    if is_large(data):
        return 2
    suggestion = suggest_clusters(cloud_of(data, Settings().changed(method="robust")))
    return suggestion.n_clusters if suggestion.clear else 2
