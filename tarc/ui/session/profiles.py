"""The profile of a run, and the names that the visitor gave its clusters."""

from collections.abc import Callable, Hashable

import numpy as np
import streamlit as st

from tarc.experiments.run import Run
from tarc.profiles.names import Naming
from tarc.profiles.profile import Profile
from tarc.settings import OWN_DATA, Settings
from tarc.tables import Selection
from tarc.ui.session import own_data
from tarc.ui.session.cache import cache_for

MOST_SOURCES = 8
_UNNAMED = Naming()


def profile_for(run: Run) -> Profile:
    selection = own_data.selection_for(run.settings)
    key = run.data.digest, run.settings, _source(run.settings), selection and selection.choices
    return cache_for("profile", run.settings).get(key, lambda: Profile(run, selection))


def names_for(run: Run) -> tuple[str, ...]:
    return namer_for(run.settings)(run)


def namer_for(settings: Settings) -> Callable[[Run], tuple[str, ...]]:
    """It reads the session now, so that what it gives can be called from any thread."""
    naming, selection = naming_for(settings), own_data.selection_for(settings)
    return lambda run: naming.names(run.fit.labels, _rows(run, selection))


def naming_for(settings: Settings) -> Naming:
    return _namings().get(_source(settings), _UNNAMED)


def rename(run: Run, cluster: int, name: str) -> None:
    namings, source = _namings(), _source(run.settings)
    before = namings.pop(source, _UNNAMED)
    rows = _rows(run, own_data.selection_for(run.settings))
    namings[source] = before.renamed(run.fit.labels, rows, cluster, name)
    if len(namings) > MOST_SOURCES:
        del namings[next(iter(namings))]


def _namings() -> dict[Hashable, Naming]:
    return st.session_state.setdefault("namings", {})


def _source(settings: Settings) -> Hashable:
    """Equal for runs on the same rows, whatever their columns, noise and method."""
    own = own_data.current()
    if settings.data != OWN_DATA or own is None:
        return settings.data, settings.n, settings.seed
    if own.reading and own.selection:
        return hash(own.reading.content), own.selection.table.options
    return own.dataset.digest


def _rows(run: Run, selection: Selection | None) -> np.ndarray:
    """Each point's row of the table. Points that were added by hand count down from −1."""
    n = len(run.fit.labels)
    rows = selection.rows if selection else np.arange(n)
    return np.r_[rows, -1 - np.arange(n - len(rows))]
