"""Regimes: sweep one or two settings and see where the method breaks."""

import streamlit as st

from tarc.experiments.sweep import Grid, Sweep
from tarc.settings import Settings
from tarc.ui.pages import regimes
from tarc.ui.parts.text import plain
from tarc.ui.session import gates, state
from tarc.ui.shell.page import page

regimes.follow_data()
with page("Regimes", Sweep):
    regimes.sidebar()
    sweep = state.current(Sweep)
    base = sweep.base(state.current(Settings))
    data = gates.require_data(base)

    st.title(f"Where does it break? {plain(data.name)}", anchor=False)
    with st.container():
        regimes.sweep_controls(base)
    regimes.results(Grid(sweep, base), data)
