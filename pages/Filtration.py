"""Filtration: grow discs around the points, and watch groups, bars and similarities arise."""

import streamlit as st

from tarc.lessons.texts import read_text
from tarc.settings import Settings
from tarc.ui.pages import filtration
from tarc.ui.parts import controls
from tarc.ui.parts.text import plain
from tarc.ui.session import gates, state
from tarc.ui.shell.navigation import link_to
from tarc.ui.shell.page import page

with page("Filtration"):
    controls.sidebar(only=("data", "sigma", "seed", "n"))
    settings = state.current(Settings)
    data = gates.require_data(settings)
    text = read_text("filtration")

    with st.container(gap="xxsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.title(f"How groups merge: {plain(data.name)}", width="content", anchor=False)
            st.space("stretch")
            link_to("Explore", "Cluster it in Explore")
        st.markdown(text["Introduction"])
    filtration.linked_view(data, settings)
    with st.expander("The formula", icon=":material/function:"):
        st.markdown(text["Formula"])
