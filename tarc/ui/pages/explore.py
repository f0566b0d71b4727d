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
from tarc.figures.panels.catalogue import Panel, five_panels
from tarc.settings import Settings
from tarc.settings.view import View
from tarc.ui.parts.charts import ZOOM_TOOLS, chart
from tarc.ui.parts.text import bullets, plain
from tarc.ui.parts.widgets import bound, choice
from tarc.ui.session import compute, own_data, state
from tarc.ui.session.cache import cache_for
from tarc.ui.shell.navigation import link_to

TOP_HEIGHT, BOTTOM_HEIGHT = 310, 195
PANEL_HELP = {
    "clusters": "Each colour is a cluster. Where the truth is known, × marks a misplaced point.",
    "prior": "One row and one column for each point. The strip on top shows their clusters.",
    "barcode": "Join points closer than ε, and let ε grow. Each bar is a group, and ends when it "
    "merges into a larger one. Long bars are clusters; short ones are noise. RobustTARC "
    "lengthens distances in sparse places, and prunes the bars of small groups.",
    "b": "The graph mixes the prior with links made blindly. b is the chance of such a link.",
    "objective": "What the method lowers: the links cut between clusters, plus the K-means error.",
}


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
    order = state.current(View).order
    projection = compute.projection_for(run.data, run.settings)
    with st.spinner("Drawing…") if is_large(run.data) else nullcontext():
        drawn = cache_for("panels", run.settings).get(
            (run.data.digest, run.settings, order), lambda: five_panels(run, projection, order)
        )
    with st.container(key="panels"):
        top = st.columns([1.4, 1, 1], gap="medium")
        for name, column in zip(("clusters", "prior", "barcode"), top, strict=True):
            with column:
                _panel(name, drawn[name], TOP_HEIGHT)
        left, right = st.columns(2, gap="medium")
        with left:
            _panel("b", drawn["b"], BOTTOM_HEIGHT)
            if captions.drops_at_once(run):
                _b_shortcuts(run)
        with right:
            _panel("objective", drawn["objective"], BOTTOM_HEIGHT)


def baselines(run: Run) -> list[Outcome]:
    st.header("Against the baselines", anchor=False)
    outcomes = compute.outcomes_for(run)
    st.html(small_multiples(run, compute.projection_for(run.data, run.settings), outcomes))
    st.html(score_table_html(score_table(outcomes)))
    st.caption(captions.describe_scores(run))
    return outcomes


def _panel(name: str, panel: Panel, height: int) -> None:
    with st.container(key=f"panel_{name}", gap="xxsmall"):
        st.markdown(f"**{panel.title}**", help=PANEL_HELP[name])
        tools = ZOOM_TOOLS if name == "clusters" else None
        chart(panel.figure, f"{panel.title}. {panel.sentence}", height, config=tools)
        st.caption(panel.sentence)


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
