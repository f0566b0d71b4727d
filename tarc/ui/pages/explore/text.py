"""Explore's words and tables: what stands above the panels, and the baselines below."""

import streamlit as st

from tarc.dataset import DataSet
from tarc.examples.catalogue import EXAMPLES
from tarc.experiments.methods import Outcome
from tarc.experiments.results import score_table
from tarc.experiments.run import Run
from tarc.figures.markup import score_table_html, small_multiples
from tarc.figures.panels import captions
from tarc.settings import Settings
from tarc.settings.changes import afresh, unusual
from tarc.settings.view import View
from tarc.ui.pages.explore import tools
from tarc.ui.parts.controls import on_show
from tarc.ui.parts.text import bullets
from tarc.ui.session import compute, own_data, state
from tarc.ui.shell.navigation import link_to

WELCOME = "Clustering sorts points into groups, and T-ARC finds the groups by their shape."


def introduction(data: DataSet, settings: Settings) -> None:
    view = state.current(View)
    if tools.is_editing(data):
        st.markdown("**Click** the picture of the clusters to add a point, or **drag** one.")
    elif view.playback or view.scrub != "none":
        st.empty()  # the track needs the room, and the panels must keep their place on the page
    elif example := EXAMPLES.get(settings.data):
        if view.presenter:
            st.markdown(example.about + _hint(settings, view))
        else:
            st.markdown(f"{WELCOME}  \n{example.about}{_hint(settings, view)}")
    elif (selection := own_data.selection_for(settings)) and selection.notices:
        reading = captions.summarise_reading(selection).capitalize()
        summary = f"{captions.describe_size(data)} {reading}"
        with st.expander(summary, icon=":material/info:", type="compact"):
            st.markdown(bullets(selection.notices))
            link_to("Data", "Review or change this on the Data page")
    else:
        st.markdown(captions.describe_size(data))


def baselines(run: Run) -> list[Outcome]:
    st.header("Against the baselines", anchor=False)
    outcomes = compute.outcomes_for(run)
    st.html(small_multiples(run, compute.projection_for(run.data, run.settings), outcomes))
    st.html(score_table_html(score_table(outcomes)))
    st.caption(captions.describe_scores(run))
    return outcomes


def _hint(settings: Settings, view: View) -> str:
    """A hint is shown only where its claim was tested, and its controls can be seen."""
    hint, usual = EXAMPLES[settings.data].hint, afresh(settings)
    before = settings.changed(**{name: getattr(usual, name) for name in (*hint.moves, "seed")})
    applies = not unusual(before) and set(hint.moves) <= set(on_show(view))
    return f" **Try this:** {hint.text}" if applies else ""
