"""Playback: a fit from its start to its result."""

from tarc.figures.scenes import playback_scene
from tarc.study.run import Run
from tarc.ui import compute, players
from tarc.ui.cache import cache_for


def player(run: Run) -> None:
    projection = compute.projection_for(run.data, run.settings)
    identity = f"{run.data.digest} {run.settings}"
    scene = cache_for("playback", run.settings).get(
        identity, lambda: playback_scene(run, projection)
    )
    players.mount("playback", "playback_player", {"id": identity, "scene": scene})
