"""The parts of the Explore page."""

from contextlib import nullcontext
from functools import partial

import streamlit as st

from tarc.dataset import DataSet
from tarc.examples.catalogue import EXAMPLES
from tarc.experiments.methods import Outcome
from tarc.experiments.results import score_table
from tarc.experiments.run import Run, is_large
from tarc.figures.markup import score_table_html, small_multiples
from tarc.figures.panels import captions
from tarc.figures.panels.catalogue import five_panels
from tarc.figures.players.reel import pack_reel
from tarc.figures.players.replay import playback
from tarc.settings import Settings
from tarc.settings.view import View
from tarc.ui.parts import players
from tarc.ui.parts.text import bullets, plain
from tarc.ui.parts.widgets import bound, choice
from tarc.ui.session import compute, own_data, state
from tarc.ui.session.cache import cache_for
from tarc.ui.shell.navigation import link_to


def heatmap_order_control() -> None:
    choice(
        View,
        "order",
        "Heatmap order",
        {"tree": "Merge tree", "input": "As in the data"},
        help="Merge-tree order puts points that merge early side by side, so groups are blocks.",
    )


def heading(data: DataSet, settings: Settings) -> None:
    st.title(plain(data.name), width="content", anchor=False)
    if settings.data == Settings().data:
        link_to("Learn", "New here? Take the tour")
    st.space("stretch")
    st.toggle("Playback", help="Watch the fit from its start.", **bound(View, "playback"))
    link_to("Filtration", "Watch groups merge")


def introduction(data: DataSet, settings: Settings) -> None:
    if example := EXAMPLES.get(settings.data):
        hint = f" **Try this:** {example.hint}" if settings.method == "tarc" else ""
        st.markdown(example.about + hint)
        return
    size, selection = captions.describe_size(data), own_data.selection_for(settings)
    if selection and (notices := selection.notices):
        summary = f"{size} {captions.summarise_reading(selection).capitalize()}"
        with st.expander(summary, icon=":material/info:", type="compact"):
            st.markdown(bullets(notices))
            link_to("Data", "Review or change this on the Data page")
    else:
        st.markdown(size)


def panels(run: Run) -> None:
    view = state.current(View)
    projection = compute.projection_for(run.data, run.settings)

    def reel() -> str:
        if view.playback:
            return pack_reel(*playback(run, projection, view.order))
        return pack_reel([five_panels(run, projection, view.order)])

    key = run.data.digest, run.settings, view.order, view.playback
    with st.spinner("Drawing…") if is_large(run.data) else nullcontext():
        packed = cache_for("panels", run.settings).get(key, reel)
    players.panels("explore_panels", packed)
    if captions.drops_at_once(run):
        _b_shortcuts(run)


def baselines(run: Run) -> list[Outcome]:
    st.header("Against the baselines", anchor=False)
    outcomes = compute.outcomes_for(run)
    st.html(small_multiples(run, compute.projection_for(run.data, run.settings), outcomes))
    st.html(score_table_html(score_table(outcomes)))
    st.caption(captions.describe_scores(run))
    return outcomes


def _b_shortcuts(run: Run) -> None:
    tau = captions.gliding_tau(run)
    with st.container(horizontal=True, gap="xsmall"):
        st.button(
            "Make b glide",
            help=f"Set τ to {tau:g}.",
            on_click=partial(state.update, Settings, tau=tau),
        )
        if "b_update" in run.settings.arguments and run.settings.b_update == "paper":
            st.button(
                "Switch to the worst case",
                help="Let an opponent choose b, so that it climbs and r matters.",
                on_click=partial(state.update, Settings, b_update="worst_case"),
            )
