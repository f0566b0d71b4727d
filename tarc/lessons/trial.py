"""One experiment in a lesson, with every fact that a figure or a text may quote."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from tarc.core.geometry.loops import Loops, loops_of
from tarc.core.solvers.block_model import BlockModel
from tarc.core.solvers.random_graph import mean_adjacency
from tarc.experiments.methods import METHODS
from tarc.experiments.run import Run, run_settings
from tarc.experiments.scores import agreement
from tarc.settings import Settings
from tarc.settings.fields import Number, read_value

TYPICAL_SEEDS = 10
_KINDS = Settings.kinds() | {"graphs": Number(1, 1e6, whole=True)}


@dataclass(frozen=True, eq=False)
class Draw:
    """Random graphs from the block model, at the b with which the fit ended."""

    chances: np.ndarray
    """(n, n) of a link between two points, with none from a point to itself."""
    shares: np.ndarray
    """(n, n) of the graphs drawn that hold each link."""
    links: int
    """In all the graphs together."""
    crossing: int
    """Those of them that join different true classes."""

    @property
    def likeness(self) -> float:
        """The correlation between the shares and the chances."""
        return float(np.corrcoef(self.shares.ravel(), self.chances.ravel())[0, 1])


@dataclass(frozen=True)
class Typical:
    """A fact's mean over several samples: `trial.typical.accuracy`."""

    trials: list["Trial"]

    @property
    def samples(self) -> int:
        return len(self.trials)

    def __getattr__(self, fact: str) -> float:
        return float(np.mean([getattr(trial, fact) for trial in self.trials]))


@dataclass(frozen=True, eq=False)
class Trial:
    settings: Settings
    graphs: int
    """How many random graphs `draw` averages."""

    def given(self, **changes: Any) -> "Trial":
        graphs = changes.pop("graphs", self.graphs)
        return trial_of(self.settings.changed(**changes), graphs)

    def __getitem__(self, changes: str) -> "Trial":
        """`given`, as a text's placeholder can write it: trial[sigma=0.2,seed=3]."""
        pairs = (change.split("=") for change in changes.split(","))
        return self.given(**{name: read_value(name, _KINDS[name], text) for name, text in pairs})

    @property
    def typical(self) -> Typical:
        return Typical([self.given(seed=seed) for seed in range(TYPICAL_SEEDS)])

    @cached_property
    def run(self) -> Run:
        return run_settings(self.settings)

    @property
    def accuracy(self) -> float:
        return self.run.accuracy

    @property
    def clusters(self) -> int:
        return self.run.fit.n_clusters

    @property
    def gap(self) -> float:
        """How much shorter the third bar is than the second, from 0 to 1."""
        return self.run.barcode.gap_at(2)

    @property
    def last_b(self) -> float:
        return float(self.run.fit.history.b[-1])

    @property
    def b_steps(self) -> int:
        """The iterations that b takes to reach its final value."""
        return int(np.argmax(self.run.fit.history.b == self.last_b))

    @cached_property
    def kmeans_labels(self) -> np.ndarray:
        return METHODS["kmeans"].labels(self.run.data, self.run.fit.cloud, self.settings)

    @property
    def kmeans_accuracy(self) -> float:
        return agreement(self.run.data.truth, self.kmeans_labels)[0]

    @cached_property
    def loops(self) -> Loops:
        return loops_of(self.run.data.points)

    @cached_property
    def draw(self) -> Draw:
        fit, truth = self.run.fit, self.run.data.truth
        assert truth is not None
        model = BlockModel(fit.prior, self.settings.parameters)
        chances = model.edge_probabilities(self.last_b, fit.prior.apply(np.eye(model.n)))
        np.fill_diagonal(chances, 0)
        rng = np.random.default_rng([self.settings.seed, self.graphs])
        shares = mean_adjacency(chances, rng, self.graphs).toarray()
        counts = np.rint(self.graphs * np.triu(shares)).astype(int)
        return Draw(chances, shares, int(counts.sum()), int(counts[truth[:, None] != truth].sum()))


@lru_cache(maxsize=128)
def trial_of(settings: Settings, graphs: int) -> Trial:
    """Lessons use small examples only, so every visitor can share their trials."""
    return Trial(settings, graphs)
