"""The one value that describes a run, for the page, link, cache, sweep and exported code."""

from dataclasses import dataclass, replace
from typing import Any

from tarc.core.solvers.parameters import B_UPDATES, GRAPHS, STARTS, Parameters
from tarc.examples.catalogue import EXAMPLES, MAX_POINTS, MIN_POINTS
from tarc.examples.edits import MOST_EDITS, places_in
from tarc.refusal import Refusal
from tarc.settings.fields import Choice, Number, Section, setting
from tarc.settings.solvers import SOLVERS

OWN_DATA = "own"
"""The `data` of a run on an upload or a drawing, which settings never contain."""
MAX_CLUSTERS = 100
MAX_SEED = 2**31 - 1


class _Edits:
    allowed = f"a list of at most {MOST_EDITS} entries such as 7:0.5:0.2"

    def accepts(self, value: Any) -> bool:
        try:
            places_in(value)
        except ValueError:
            return False
        return True

    def parse(self, text: str) -> str:
        return text


@dataclass(frozen=True)
class Settings(Section):
    data: str = setting("moons", Choice((*EXAMPLES, OWN_DATA)))
    n: int = setting(EXAMPLES["moons"].n, Number(MIN_POINTS, MAX_POINTS, whole=True))
    sigma: float = setting(EXAMPLES["moons"].sigma, Number(0, 10))
    seed: int = setting(0, Number(0, MAX_SEED, whole=True))
    method: str = setting("tarc", Choice(SOLVERS))
    k: int = setting(EXAMPLES["moons"].k, Number(1, MAX_CLUSTERS, whole=True))
    prior: str = setting(Parameters.prior, Choice(("persistence", "euclidean")))
    lambda_mu: float = setting(Parameters.lambda_mu, Number(0, 1e6))
    radius: float = setting(Parameters.radius, Number(0, 1e6))
    tau: float = setting(Parameters.tau, Number(1e-30, 1e6))
    graph: str = setting(Parameters.graph, Choice(GRAPHS))
    b_update: str = setting(Parameters.b_update, Choice(B_UPDATES))
    init: str = setting(Parameters.init, Choice(STARTS))
    metric: str = setting(Parameters.metric, Choice(("euclidean", "cosine")))
    """Data that is a matrix of distances brings its own."""
    homology: int = setting(Parameters.homology, Number(0, 2, whole=True))
    edits: str = setting("", _Edits())
    """Points moved or added by hand: see tarc.examples.edits."""

    def changed(self, **changes: Any) -> "Settings":
        """A new data set brings its own n, σ and k, and no edits, and a new method its own λμ.
        Anything named in `changes` wins."""
        implied: dict[str, Any] = {"edits": ""} if "data" in changes else {}
        if (data := changes.get("data", self.data)) != self.data:
            example = EXAMPLES.get(data)
            implied |= {"sigma": 0.0}
            if example:
                implied |= {"n": example.n, "sigma": example.sigma, "k": example.k}
        method = changes.get("method", self.method)
        if method in SOLVERS and method != self.method:
            implied["lambda_mu"] = SOLVERS[method].defaults.lambda_mu
        return replace(self, **(implied | changes))

    def __post_init__(self) -> None:
        super().__post_init__()
        example = EXAMPLES.get(self.data)
        if example and self.n > example.max_n:
            raise Refusal(
                f"n must be at most {example.max_n:,} for {example.title}, not {self.n:,}."
            )

    def over_seeds(self, count: int) -> list["Settings"]:
        """These settings with their own seed and the ones after it."""
        return [replace(self, seed=(self.seed + step) % (MAX_SEED + 1)) for step in range(count)]

    @property
    def arguments(self) -> dict[str, Any]:
        """The keyword arguments that the method uses."""
        return {name: getattr(self, name) for name in SOLVERS[self.method].arguments}

    @property
    def parameters(self) -> Parameters:
        defaults = SOLVERS[self.method].defaults
        return replace(defaults, n_clusters=self.k, seed=self.seed, **self.arguments)


NAMES = {
    "data": "Data set",
    "n": "Points n",
    "sigma": "Noise σ",
    "seed": "Seed",
    "method": "Method",
    "k": "Clusters k",
    "prior": "Prior",
    "homology": "Holes in the prior",
    "lambda_mu": "K-means weight λμ",
    "radius": "Doubt in the prior r",
    "tau": "Step size τ",
    "graph": "Graph",
    "b_update": "Update of b",
    "init": "Start",
    "metric": "Distance",
}
"""Each setting's plain name, with its symbol."""
