"""The visitor's choices for each file and names for clusters, so far."""

import streamlit as st

from tarc.profiles.saved import Saved


def current() -> Saved:
    return st.session_state.setdefault("saved", Saved())


def keep(newer: Saved) -> None:
    st.session_state["saved"] = current().updated(newer)
