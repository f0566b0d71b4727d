"""Regimes: sweep one or two settings and see where the method breaks."""

import streamlit as st

from tarc.study.settings import Settings
from tarc.study.sweep import Grid, Sweep
from tarc.ui import gates, regimes, state
from tarc.ui.page import page
from tarc.ui.text import plain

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
