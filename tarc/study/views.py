"""Settings that change what a page shows, not what a fit finds."""

from dataclasses import dataclass

from tarc.data.examples import EXAMPLES
from tarc.study.fields import Choice, Flag, Number, Section, Several, setting
from tarc.study.methods import METHODS
from tarc.study.paper import EXPERIMENTS, PAPER_SCORES
from tarc.study.scores import SCORE_TITLES
from tarc.study.settings import NAMES


@dataclass(frozen=True)
class View(Section):
    order: str = setting("tree", Choice(("tree", "input")))
    playback: bool = setting(False, Flag())
    presenter: bool = setting(False, Flag())
    controls: tuple[str, ...] = setting(("data", "sigma", "lambda_mu"), Several(NAMES))
    """The controls left on show in presenter mode."""


@dataclass(frozen=True)
class Comparison(Section):
    compare_data: tuple[str, ...] = setting(
        ("spirals", "moons_outliers", "rings", "uneven_blobs", "fashion"), Several(EXAMPLES)
    )
    compare_methods: tuple[str, ...] = setting(
        ("tarc", "robust", "kmeans", "spectral", "hdbscan", "single", "mixture", "tomato"),
        Several(METHODS),
    )
    compare_score: str = setting("accuracy", Choice(SCORE_TITLES))
    compare_seeds: int = setting(3, Number(1, 10, whole=True))


@dataclass(frozen=True)
class PaperView(Section):
    paper_score: str = setting("accuracy", Choice(PAPER_SCORES))
    experiment: str = setting("moons", Choice(EXPERIMENTS))
    reading: str = setting("repaired", Choice(("repaired", "literal")))
