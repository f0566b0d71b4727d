"""Compare: a grid of data sets by methods."""

import streamlit as st

from tarc.data.tables.wording import counted
from tarc.study.scores import SCORE_TITLES
from tarc.study.settings import Settings
from tarc.study.views import Comparison
from tarc.ui import compare, controls, state
from tarc.ui.page import page

with page("Compare", Comparison):
    controls.sidebar()
    settings, comparison = state.current(Settings), state.current(Comparison)

    st.title("Which method suits which data?", anchor=False)
    st.markdown(
        f"Under each picture: {SCORE_TITLES[comparison.compare_score]} as mean ± standard "
        f"deviation over {counted(comparison.compare_seeds, 'seed')}, and the time of one fit. "
        "× marks a misplaced point; grey points were left unclustered."
    )
    compare.choices()
    rows = compare.grid(settings, comparison)
    compare.download_scores(rows)
    compare.method_settings(settings, comparison.compare_methods)
