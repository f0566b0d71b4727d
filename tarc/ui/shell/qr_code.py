"""A link as a QR code, small in the Share menu and large for a projector."""

from functools import lru_cache

import segno
import streamlit as st

QUIET_ZONE = 4
"""The white margin that the standard asks for, in modules."""
LONGEST_LINK = 1_000
"""This many characters take 105 modules a side, each under 5 pixels wide on a small projector."""


def qr_code(link: str, side: str) -> None:
    """Black on white in either theme, as some cameras cannot read the inverse. `side` is CSS."""
    if len(link) > LONGEST_LINK:
        st.caption("This link is too long for a QR code. Send it as text.")
        return
    image = _image(link)
    style = f"display: block; margin: auto; width: {side}; max-width: 100%; border-radius: 0.3rem"
    st.html(f'<img class="qr-code" src="{image}" alt="QR code of the link" style="{style}">')


@lru_cache(maxsize=32)
def _image(link: str) -> str:
    # A screen has no smudges to correct, and the lowest level gives the largest modules.
    code = segno.make_qr(link, error="L")
    return code.svg_data_uri(light="white", border=QUIET_ZONE, omitsize=True, encode_minimal=False)
