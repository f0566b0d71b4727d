"""Placing a Plotly figure on a page."""

from typing import Any

import plotly.graph_objects as go
import streamlit as st

from tarc.figures.style import CHART_CONFIG


def chart(
    figure: go.Figure,
    alt: str,
    height: int,
    *,
    config: dict[str, Any] | None = None,
    **options: Any,
) -> Any:
    """`alt` says in a sentence what the chart shows, for those who cannot see it."""
    return st.plotly_chart(
        figure, height=height, alt=alt, config=CHART_CONFIG | (config or {}), **options
    )
