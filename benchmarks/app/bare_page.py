"""The yardstick for the app's speed: one slider and six trivial Plotly charts."""

import plotly.graph_objects as go
import streamlit as st

st.set_page_config(layout="wide")
value = st.sidebar.select_slider("Noise σ", [step / 200 for step in range(31)], 0.02)
for row in range(2):
    for index, column in enumerate(st.columns(3)):
        column.plotly_chart(go.Figure(go.Scatter(y=[row, index, value])), height=280)
