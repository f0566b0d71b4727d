"""Playback: a fit from its start to its result."""

from tarc.experiments.run import Run
from tarc.figures.players.scenes import playback_scene
from tarc.ui.parts import players
from tarc.ui.session import compute
from tarc.ui.session.cache import cache_for


def player(run: Run) -> None:
    projection = compute.projection_for(run.data, run.settings)
    identity = f"{run.data.digest} {run.settings}"
    scene = cache_for("playback", run.settings).get(
        identity, lambda: playback_scene(run, projection)
    )
    players.mount("playback", "playback_player", {"id": identity, "scene": scene})
