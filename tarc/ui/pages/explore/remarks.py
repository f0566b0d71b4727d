"""The words beside Explore's pictures: what to try, why it went wrong and what to do about it."""

import streamlit as st

from tarc.experiments.diagnosis import diagnose
from tarc.experiments.remedies import Remedy
from tarc.experiments.run import Run
from tarc.figures.players.offline import LIVE
from tarc.settings import Settings
from tarc.settings.hints import DOUBT_SCENE, hint_for, is_followed
from tarc.settings.view import View
from tarc.ui.pages.explore.tools import SCENE
from tarc.ui.parts import players
from tarc.ui.parts.controls import on_show
from tarc.ui.session import compute, state
from tarc.ui.session.cache import cache_for

Remark = dict[str, str] | None
"""Its "text", and perhaps the words on a "button"."""


def why(run: Run) -> None:
    """Add the diagnosis to a board that is already drawn, as finding its remedy takes some fits."""

    def find() -> tuple[str, Remedy | None]:
        with compute.in_turn(run.settings):
            found = diagnose(run)
            return (found.sentence, found.remedy) if found else ("", None)

    def use_remedy(_: object) -> None:
        if remedy:
            state.store(remedy.settings)

    key = run.data.digest, run.settings
    sentence, remedy = cache_for("diagnosis", run.settings).get(key, find)
    data = {"run": name_of(run), "why": {"text": sentence, "button": remedy and remedy.label}}
    players.mount(LIVE, "explore_why", data, remedy=use_remedy)


def name_of(run: Run) -> str:
    """It tells the browser whether the board and the diagnosis are of the same run."""
    return str(hash((run.data.digest, run.settings)))


def hint(settings: Settings, editing: bool) -> Remark:
    """A hint is shown while its controls can be seen, and until it has been followed once."""
    if editing:
        return {"text": "click T-ARC's picture to add a point, or drag one."}
    if not (found := hint_for(settings)):
        return None
    followed = st.session_state.setdefault("followed_hints", set())
    if is_followed(*found, settings):
        followed.add(found)
    view = state.current(View)
    shown = not view.presenter or set(found[0].moves) <= set(on_show(view, settings))
    return {"text": found[0].text} if shown and found not in followed else None


def scene_offer(settings: Settings) -> Remark:
    """For when r turns out to change nothing."""
    is_scene = settings.changed(radius=DOUBT_SCENE.radius) == DOUBT_SCENE
    return None if is_scene else {"button": SCENE}
