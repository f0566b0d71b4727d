"""Using the Data page's sheet without a browser."""

import json
from unittest.mock import patch

from tarc.ui.pages.data.sheet import answer
from tarc.ui.session import state


def mark(app, action, first, last=None):
    """AppTest cannot click in a component, so its request is answered as the page begins."""
    follow_address = state.follow_address

    def begin():
        answer({"action": action, "first": first, "last": last})
        follow_address()

    with patch.object(state, "follow_address", begin):
        app.run()
    assert not app.exception


def window(app):
    given = (json.loads(player.proto.json) for player in app.get("bidi_component"))
    return next(data for data in given if "cells" in data)


def tags(app, axis):
    return {line["title"]: line["tag"] for line in window(app)[axis] if line["tag"]}
