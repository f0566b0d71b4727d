"""Explore's panels: still, played back, scrubbed or edited, and perhaps beside a pinned run."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import nullcontext
from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st

from tarc.examples.edits import added_ids
from tarc.experiments.run import Run, is_large, is_slow, load_data, run_settings
from tarc.figures.panels.catalogue import five_panels
from tarc.figures.panels.panel import Frame
from tarc.figures.players.reel import pack_reel
from tarc.figures.players.replay import playback
from tarc.figures.players.scrub import scrub
from tarc.figures.projection import Projection, project
from tarc.figures.style import Spec
from tarc.settings import NAMES, Settings
from tarc.settings.view import View
from tarc.ui.pages.explore import tools
from tarc.ui.parts import players
from tarc.ui.session import compute, gates, own_data, profiles, state
from tarc.ui.session.cache import cache_for, is_shared

QUICK_SCRUB_POINTS = 2_000
SLOW_SCRUB_STOPS = 10
EDITING_MARGIN = 0.1


def show(run: Run) -> Spec | None:
    """Draw the panels. If they have a track, give the player's data, for a download."""
    view, data = state.current(View), run.data
    projection = compute.projection_for(data, run.settings)
    mount = partial(players.panels, "explore_panels")
    if view.scrub != "none":
        reel, value = _scrubbed(run, view.scrub), getattr(run.settings, view.scrub)
        mount(reel, value=value, chosen=partial(_use, view.scrub))
        return {"reel": reel, "value": value}
    editing = tools.is_editing(data)

    def pack() -> str:
        with st.spinner("Drawing…") if is_large(data) else nullcontext():
            if view.playback:
                return pack_reel(*playback(run, projection, view.order))
            frame = _frame(run, projection)
            return pack_reel([_editable(frame, run) if editing else frame])

    with st.container():
        key = data.digest, run.settings, view.playback, editing
        reel = _cached("panels", run.settings, key, pack)
    mount(reel, edits=run.settings.edits if editing else None, edited=tools.keep_edits)
    return {"reel": reel} if view.playback else None


def _cached(kind: str, settings: Settings, key: Hashable, pack: Callable[[], str]) -> str:
    """A reel is private if either of the runs in it is."""
    pinned = tools.pinned()
    owner = pinned.settings if pinned and not is_shared(pinned.settings) else settings
    beside = pinned and (pinned.digest, pinned.settings)
    naming = profiles.naming_for(settings)
    return cache_for(kind, owner).get((key, state.current(View).order, beside, naming), pack)


def _frame(run: Run, projection: Projection, colours: np.ndarray | None = None) -> Frame:
    order, names = state.current(View).order, profiles.names_for(run)
    if pinned := tools.pinned():
        return pinned.beside(run, projection, tools.sample_of(run.settings), order, names)
    return five_panels(run, projection, order, colours, names)


def _editable(frame: Frame, run: Run) -> Frame:
    """The view has room around the unedited points, so that it holds still from edit to edit."""
    before = compute.data_for(run.settings.changed(edits="")).points
    margin = EDITING_MARGIN * np.ptp(before, axis=0).max()
    corners = np.vstack([before - margin, before + margin, run.data.points])
    bounds = np.array([corners.min(axis=0), corners.max(axis=0)])
    ids = np.array([*range(len(before)), *added_ids(run.settings.edits)])
    scenes = {"clusters": frame["clusters"].points | {"bounds": bounds, "ids": ids}}
    if "pinned" in frame and "ringed" in frame["clusters"].scene:
        scenes["pinned"] = frame["pinned"].points | {"bounds": bounds}
    return frame | {name: replace(frame[name], scene=scene) for name, scene in scenes.items()}


def _scrubbed(run: Run, name: str) -> str:
    settings = run.settings
    stops = settings.steps(name)
    slow = is_slow(run.data, settings) or len(run.data.points) > QUICK_SCRUB_POINTS
    if slow:
        stops = [stops[round(at)] for at in np.linspace(0, len(stops) - 1, SLOW_SCRUB_STOPS)]
    stops = sorted({*stops, getattr(settings, name)})
    work = tools.sample_of(settings), settings.changed(**{name: stops[0]}), name, tuple(stops)
    source = own_data.dataset_for(settings)

    def runs() -> Iterator[Run]:
        for done, stop in enumerate(stops):
            progress(f"Fitting each value of {NAMES[name]}", done / len(stops))
            at_stop = settings.changed(**{name: stop})
            if at_stop == settings:
                yield run
            elif name == "sigma":
                yield run_settings(at_stop, load_data(at_stop, source))
            else:
                yield run_settings(at_stop, run.data, run.fit.cloud)

    def draw(each: Run, colours: np.ndarray) -> Frame:
        same = each.data is run.data
        projection = compute.projection_for(run.data, settings) if same else project(each.data)
        return _frame(each, projection, colours)

    with st.container():
        if slow:
            gates.wait_for_click(f"This scrub takes {len(stops)} fits.", work[:3], "scrub_agreed")
        with compute.progress_bar() as progress:
            return _cached(
                "playback", settings, work, lambda: pack_reel(*scrub(name, runs(), draw))
            )


def _use(name: str, value: float) -> None:
    state.update(Settings, **{name: float(value)})
