"""The linked view of the filtration, for its own page and for lessons."""

from collections.abc import Callable

from tarc.dataset import DataSet
from tarc.figures.players.filtration import filtration_of
from tarc.figures.players.filtration_scene import filtration_scene
from tarc.figures.players.offline import FILTRATION
from tarc.settings import Settings
from tarc.ui.parts import players
from tarc.ui.session.cache import cache_for


def linked_view(data: DataSet, settings: Settings) -> None:
    players.mount(FILTRATION, "filtration_player", _player_data(data, settings, "all"))


def single_control_view(
    data: DataSet, settings: Settings, control: str, value: float, keep: Callable[[float], None]
) -> None:
    """The view with only "epsilon" or only "bar" to choose. `keep` gets each settled choice."""
    player_data = _player_data(data, settings, control) | {"value": value}
    players.mount(FILTRATION, f"filtration_{control}", player_data, chosen=keep)


def _player_data(data: DataSet, settings: Settings, control: str) -> dict[str, object]:
    scene = cache_for("filtration", settings).get(
        data.digest, lambda: filtration_scene(filtration_of(data))
    )
    return {"id": data.digest, "scene": scene, "control": control}
