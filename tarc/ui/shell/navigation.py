"""The pages, and links between them."""

from typing import Any

import streamlit as st
from streamlit.errors import StreamlitPageNotFoundError

from tarc import links
from tarc.settings.fields import Section

# A script's name is its route, which share links rely on.
PAGES = {
    "Explore": ("app.py", "tune"),
    "Clusters": ("pages/Clusters.py", "category"),
    "Learn": ("pages/Learn.py", "school"),
    "Filtration": ("pages/Filtration.py", "bubble_chart"),
    "Compare": ("pages/Compare.py", "grid_view"),
    "Regimes": ("pages/Regimes.py", "map"),
    "Paper": ("pages/Paper.py", "article"),
    "Data": ("pages/Data.py", "table_chart"),
}


def menu() -> None:
    for title in PAGES:
        link_to(title, title)


def link_to(title: str, label: str, *sections: Section, **options: Any) -> None:
    """A link to a page, which opens with `sections` in place of the visitor's current ones."""
    script, icon = PAGES[title]
    query = links.to_query(*sections) if sections else None
    options.setdefault("icon", f":material/{icon}:")
    try:
        st.page_link(script, label=label, query_params=query, **options)
    except StreamlitPageNotFoundError:  # a page's script was started on its own
        st.caption(label, width="content")


def open_page(title: str, *sections: Section) -> None:
    st.switch_page(PAGES[title][0], query_params=links.to_query(*sections))
