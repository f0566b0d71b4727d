"""The one value that describes a run, for the page, link, cache, sweep and exported code."""

from dataclasses import dataclass, replace
from typing import Any

from tarc.core.solvers.parameters import Parameters
from tarc.examples.catalogue import EXAMPLES, LAYOUT_RANGES, MAX_POINTS, MIN_POINTS
from tarc.examples.edits import MOST_EDITS, places_in
from tarc.refusal import Refusal
from tarc.settings.fields import Axis, Number, Section, listed_setting, setting
from tarc.settings.solvers import SOLVERS
from tarc.settings.steps import k_steps, log_steps, n_steps, separation_steps, sigma_steps

OWN_DATA = "own"
"""The `data` of a run on an upload or a drawing, which settings never contain."""
MAX_CLUSTERS = 100
MAX_SEED = 2**31 - 1
SAME_SEED = -1
"""The `start_seed` of a start that follows `seed`."""
_PLAIN_LAYOUT = EXAMPLES["two_sets"].layout
_METHOD_ARGUMENTS = {name for solver in SOLVERS.values() for name in solver.arguments}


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
    """A new setting is one entry here, plus its effect: an argument of `load_example`
    (`shapes_sample`) or of a solver (see `SOLVERS`). Controls come in this order."""

    data: str = listed_setting(
        "moons",
        {key: example.title for key, example in EXAMPLES.items()} | {OWN_DATA: "Your own data"},
        title="Data set",
        help="An example, or a table of your own: CSV, Excel, Parquet and more.",
    )
    n: int = setting(
        EXAMPLES["moons"].n,
        Number(MIN_POINTS, MAX_POINTS, whole=True),
        title="Points n",
        help="How many points to draw from the example.",
        steps=n_steps,
        axis=Axis((40, 600), logarithmic=True, whole=True),
        advanced=True,
        shapes_sample=True,
    )
    sigma: float = setting(
        EXAMPLES["moons"].sigma,
        Number(0, 10),
        title="Noise σ",
        help="How far the points are scattered. On real data it is added noise, as a share of the "
        "columns' typical spread.",
        steps=sigma_steps,
        axis=Axis((0.1, 1.0)),  # as shares of the data set's largest σ
        shapes_sample=True,
    )
    separation: float = setting(
        _PLAIN_LAYOUT["separation"],
        Number(*LAYOUT_RANGES["separation"]),
        title="Separation",
        help="How far apart the two centres are, from left to right.",
        steps=separation_steps,
        axis=Axis((0.0, 0.9)),
        shapes_sample=True,
    )
    imbalance: float = setting(
        _PLAIN_LAYOUT["imbalance"],
        Number(*LAYOUT_RANGES["imbalance"]),
        title="Imbalance",
        help="How many times as large the upper set is as the lower one.",
        steps=lambda _: (1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 7.0, 10.0, 15.0, 20.0, 30.0, 50.0),
        axis=Axis((1.0, 20.0), logarithmic=True),
        shapes_sample=True,
    )
    outliers: float = setting(
        _PLAIN_LAYOUT["outliers"],
        Number(*LAYOUT_RANGES["outliers"]),
        title="Outliers",
        help="The share of the points that are scattered around the sets. They are not scored.",
        steps=lambda _: [percent / 100 for percent in range(51)],
        axis=Axis((0.0, 0.45)),
        shapes_sample=True,
    )
    seed: int = setting(
        0,
        Number(0, MAX_SEED, whole=True),
        title="Seed",
        help="Fixes the sample, and the random start unless that has its own seed. Moving a slider "
        "keeps both.",
        axis=Axis((0, 9), whole=True),
        advanced=True,
        shapes_sample=True,
    )
    method: str = listed_setting(
        "tarc",
        {key: solver.title for key, solver in SOLVERS.items()},
        title="Method",
        help="T-ARC is the paper's method, repaired. RobustTARC also copes with outliers, bridges "
        "and many clusters. Algorithm 1 as printed is our literal reading of the paper.",
    )
    prior: str = listed_setting(
        Parameters.prior,
        {"persistence": "Persistence", "euclidean": "Euclidean"},
        title="Prior",
        help="What makes two points similar. Persistence: a chain of short hops joins them. "
        "With loops and voids: also that they lie around the same hole, even where shapes touch. "
        "Euclidean: they are close in a straight line.",
    )
    homology: int = setting(
        Parameters.homology,
        Number(0, 2, whole=True),
        title="Holes in the prior",
        options={0: "None", 1: "Loops", 2: "Loops and voids"},
    )
    k: int = setting(
        EXAMPLES["moons"].k,
        Number(1, MAX_CLUSTERS, whole=True),
        title="Clusters k",
        help="How many clusters to look for. T-ARC may leave some of them empty.",
        steps=k_steps,
        axis=Axis((2, 8), whole=True),
    )
    lambda_mu: float = setting(
        Parameters.lambda_mu,
        Number(0, 1e6),
        title="K-means weight λμ",
        help="The tug of war. Small values follow the shapes in the prior; large values pull "
        "towards round clusters, as K-means does.",
        steps=log_steps(-4, 1, (1, 1.5, 2, 3, 5, 7)),
        axis=Axis((0.001, 1.0), logarithmic=True),
    )
    radius: float = setting(
        Parameters.radius,
        Number(0, 1e6),
        title="Doubt in the prior r",
        help="How far the random graph may stray from the prior. It bounds the share of links "
        "made blindly, and matters most when b takes the worst case.",
        steps=log_steps(-4, 1, (1, 2, 3, 5)),
        axis=Axis((0.001, 1.0), logarithmic=True),
    )
    b_update: str = listed_setting(
        Parameters.b_update,
        {"paper": "Paper's", "worst_case": "Worst case"},
        title="Update of b",
        help="The paper's update lowers the objective, so b falls to 0. The worst case lets an "
        "opponent choose b, so it climbs to its bound.",
        advanced=True,
    )
    tau: float = setting(
        Parameters.tau,
        Number(1e-30, 1e6),
        title="Step size τ",
        help="How far b, the chance of a blind link, moves in one iteration.",
        steps=log_steps(-13, 0, (1, 2, 5)),
        axis=Axis((1e-11, 0.01), logarithmic=True),
    )
    metric: str = listed_setting(
        Parameters.metric,
        {"euclidean": "Straight line", "cosine": "Cosine (angle)"},
        title="Distance",
        help="Cosine compares directions from the origin and ignores length, which suits word "
        "counts and embeddings. An uploaded matrix of distances is used as it is.",
        advanced=True,
    )
    graph: str = listed_setting(
        Parameters.graph,
        {"expected": "Expected", "sampled": "Sampled (Monte Carlo)"},
        title="Graph",
        help="Use the average of all random graphs, or draw 30 afresh in each iteration.",
        advanced=True,
    )
    init: str = listed_setting(
        Parameters.init,
        {"random": "Random", "k-means": "K-means"},
        title="Start",
        help="Begin from random memberships or from the K-means result.",
        advanced=True,
    )
    start_seed: int = setting(
        SAME_SEED,
        Number(SAME_SEED, MAX_SEED, whole=True),
        title="Start seed",
        help="Another random start on the same points, to tell an unlucky start from a hard "
        "sample. At −1 the start follows the seed.",
        steps=lambda _: range(SAME_SEED, 21),
        axis=Axis((0, 9), whole=True),
        advanced=True,
    )
    edits: str = setting("", _Edits())
    """Points moved or added by hand: see tarc.examples.edits."""

    def changed(self, **changes: Any) -> "Settings":
        """A new data set brings its own n, σ, k and layout, and no edits, and a new method its own
        λμ. Anything named in `changes` wins."""
        implied: dict[str, Any] = {"edits": ""} if "data" in changes else {}
        if (data := changes.get("data", self.data)) != self.data:
            example = EXAMPLES.get(data)
            implied |= {"sigma": 0.0, **_PLAIN_LAYOUT}
            if example:
                implied |= {
                    "n": example.n,
                    "sigma": example.sigma,
                    "k": example.k,
                    **example.layout,
                }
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

    def steps(self, name: str) -> list[float]:
        """The values that the slider of a setting stops at."""
        steps = ENTRIES[name].steps
        return list(steps(EXAMPLES.get(self.data))) if steps else []

    def uses(self, name: str) -> bool:
        """Whether the data and the method have this setting."""
        if name in LAYOUT_RANGES:
            return self.data in EXAMPLES and name in EXAMPLES[self.data].layout
        if name == "n":
            return self.data != OWN_DATA
        return name not in _METHOD_ARGUMENTS or name in SOLVERS[self.method].arguments

    @property
    def random_state(self) -> int:
        """The seed of the start, for every method."""
        return self.seed if self.start_seed == SAME_SEED else self.start_seed

    @property
    def sample_arguments(self) -> dict[str, Any]:
        """The keyword arguments of `load_example`."""
        names = (name for name, entry in ENTRIES.items() if entry.shapes_sample)
        return {name: getattr(self, name) for name in names if self.uses(name)}

    @property
    def sample(self) -> tuple[Any, ...]:
        """Equal for settings that give the same points, if those are from the same table."""
        return self.data, self.edits, *self.sample_arguments.values()

    @property
    def arguments(self) -> dict[str, Any]:
        """The keyword arguments that the method uses."""
        return {name: getattr(self, name) for name in SOLVERS[self.method].arguments}

    @property
    def parameters(self) -> Parameters:
        defaults = SOLVERS[self.method].defaults
        return replace(defaults, n_clusters=self.k, seed=self.random_state, **self.arguments)


ENTRIES = Settings.entries()
NAMES = {name: entry.title for name, entry in ENTRIES.items() if entry.title}
AXES = {name: entry.axis for name, entry in ENTRIES.items() if entry.axis}
