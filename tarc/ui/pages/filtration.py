"""The linked view of the filtration."""

from tarc.dataset import DataSet
from tarc.figures.players.filtration import filtration_of
from tarc.figures.players.filtration_scene import filtration_scene
from tarc.figures.players.offline import FILTRATION
from tarc.settings import Settings
from tarc.ui.parts import players
from tarc.ui.session.cache import cache_for


def linked_view(data: DataSet, settings: Settings) -> None:
    scene = cache_for("filtration", settings).get(
        data.digest, lambda: filtration_scene(filtration_of(data))
    )
    given = {"id": data.digest, "scene": scene, "control": "all"}
    players.mount(FILTRATION, "filtration_player", given)
