"""Explore: tune one run and watch every part of it change."""

import streamlit as st

from tarc.settings import Settings
from tarc.ui.pages import explore
from tarc.ui.parts import controls, takeaway
from tarc.ui.session import gates, state
from tarc.ui.shell.page import page

with page("Explore"):
    controls.sidebar(extra=explore.heatmap_order_control)
    settings = state.current(Settings)
    data = gates.require_data(settings)

    with st.container(gap="xxsmall"):
        toolbar = st.container(
            key="toolbar", horizontal=True, vertical_alignment="center", gap="xsmall"
        )
        with toolbar:
            explore.heading(data, settings)
        explore.introduction(data, settings)
        run = gates.require_run(data, settings)
    with toolbar:
        takeaway.code_menu(run)
        downloads = takeaway.download_menu(run)

    explore.panels(run)
    outcomes = explore.baselines(run)
    if downloads:
        with downloads:
            takeaway.comparison_downloads(run, outcomes)
