"""The Share menu: the link, the settings file and presenter mode."""

from functools import partial
from urllib.parse import urlencode

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from tarc import links
from tarc.settings import NAMES, OWN_DATA, Settings
from tarc.settings.fields import Section
from tarc.settings.view import View
from tarc.ui.parts.widgets import menu, one_shot_uploader, several
from tarc.ui.session import state


def share_menu(page_sections: tuple[type[Section], ...]) -> None:
    if state.current(View).presenter:
        leave = partial(state.update, View, presenter=False)
        st.button("Leave presenter mode", type="tertiary", icon=":material/close:", on_click=leave)
        return
    if panel := menu("Share", "share", 420, icon=":material/share:", type="tertiary"):
        with panel:
            _link(page_sections)
            _presenter()
            _settings_file()


def _link(page_sections: tuple[type[Section], ...]) -> None:
    st.markdown("**Link to this page, with every setting**")
    query = urlencode(state.query(*page_sections), safe=",")
    st.code(f"{st.context.url or ''}?{query}", language=None, wrap_lines=True, height=96)
    if state.current(Settings).data == OWN_DATA:
        st.info("Your data is not in the link. Send the file as well.", icon=":material/info:")


def _presenter() -> None:
    several(
        View,
        "controls",
        "**Controls to keep in presenter mode**",
        NAMES,
        help="Presenter mode uses large type and hides the other controls. The link keeps both.",
    )
    start = partial(state.update, View, presenter=True)
    st.button("Start presenter mode", icon=":material/co_present:", on_click=start)


def _settings_file() -> None:
    one_shot_uploader(
        "**Load settings from a file**", "settings_file", _load, type="json", max_upload_size=1
    )
    st.download_button(
        "Save settings",
        links.to_file(*map(state.current, links.SECTIONS)),
        "tarc-settings.json",
        "application/json",
        icon=":material/save:",
        on_click="ignore",
    )


def _load(file: UploadedFile) -> None:
    try:
        state.restore(links.from_file(file.getvalue()))
    except ValueError as refusal:
        state.notify(f"{file.name} was not loaded. {refusal}")
