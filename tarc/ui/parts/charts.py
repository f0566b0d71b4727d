"""Placing a Plotly figure on a page."""

from typing import Any

import plotly.graph_objects as go
import streamlit as st

from tarc.figures.style import CHART_CONFIG
from tarc.settings.view import View
from tarc.ui.session import state

PRESENTER_FONT = {"size": 17}


def chart(
    figure: go.Figure,
    alt: str,
    height: int,
    *,
    config: dict[str, Any] | None = None,
    **options: Any,
) -> Any:
    """`alt` says in a sentence what the chart shows, for those who cannot see it."""
    if state.current(View).presenter:
        large = {"tickfont": PRESENTER_FONT, "title": {"font": PRESENTER_FONT}}
        figure = go.Figure(figure).update_layout(font=PRESENTER_FONT, legend_font=PRESENTER_FONT)
        figure.update_layout(margin_autoexpand=True)
        figure.update_xaxes(large).update_yaxes(large)
    return st.plotly_chart(
        figure, height=height, alt=alt, config=CHART_CONFIG | (config or {}), **options
    )
