"""A grid over one or two settings, repeated over seeds."""

import itertools
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from tarc.examples.catalogue import EXAMPLES
from tarc.experiments.jobs import Job, Results
from tarc.experiments.methods import METHODS
from tarc.experiments.scores import SCORE_TITLES
from tarc.refusal import Refusal
from tarc.settings import AXES, NAMES, OWN_DATA, Settings
from tarc.settings.fields import Choice, Number, Section, Span, setting
from tarc.settings.solvers import SOLVERS

NONE = "none"
OVERLAP_EXAMPLE = "two_sets"


@dataclass(frozen=True)
class Sweep(Section):
    source: str = setting("overlap", Choice(("overlap", "current")))
    """The overlapping sets, or the data that the settings name."""
    x: str = setting("sigma", Choice(AXES))
    x_range: tuple[float, ...] = setting((), Span())
    y: str = setting("lambda_mu", Choice((*AXES, NONE)))
    y_range: tuple[float, ...] = setting((), Span())
    steps: int = setting(10, Number(2, 100, whole=True))
    seeds: int = setting(3, Number(1, 100, whole=True))
    score: str = setting("accuracy", Choice(SCORE_TITLES))
    against: str = setting(NONE, Choice((NONE, *METHODS)))

    def changed(self, **changes: Any) -> "Sweep":
        """A new axis starts with its usual range."""
        moved = [
            axis for axis in "xy" if changes.get(axis, getattr(self, axis)) != getattr(self, axis)
        ]
        fresh: dict[str, Any] = {f"{axis}_range": () for axis in moved}
        return replace(self, **(fresh | changes))

    def base(self, settings: Settings) -> Settings:
        return settings.changed(data=OVERLAP_EXAMPLE) if self.source == "overlap" else settings


def usual_range(name: str, base: Settings) -> tuple[float, float]:
    low, high = AXES[name].usual
    example = EXAMPLES.get(base.data)
    if name == "sigma":
        if example is None or example.real:  # σ is added noise, so start from the data as it is
            return 0.0, 0.9
        return round(low * example.max_sigma, 6), high * example.max_sigma
    if name == "lambda_mu" and base.method == "robust":
        return 10 * low, 10 * high
    if name == "n" and example:
        return low, min(high, example.max_n)
    return low, high


@dataclass(frozen=True, eq=False)
class Grid:
    sweep: Sweep
    base: Settings

    def __post_init__(self) -> None:
        if self.sweep.x == self.sweep.y:
            raise Refusal(f"Both axes are {NAMES[self.sweep.x]}. Choose two different settings.")
        if "n" in self.axes and self.base.data == OWN_DATA:
            raise Refusal("Your own data has a fixed number of points. Sweep another setting.")

    @cached_property
    def axes(self) -> dict[str, list[float]]:
        """The values along each axis, x first."""
        chosen = (self.sweep.x, self.sweep.x_range), (self.sweep.y, self.sweep.y_range)
        return {name: self._values(name, span) for name, span in chosen if name != NONE}

    @property
    def title(self) -> str:
        return SOLVERS[self.base.method].title

    def settings_at(self, *values: float) -> Settings:
        return self.base.changed(**dict(zip(self.axes, values, strict=True)))

    @cached_property
    def runs(self) -> list[tuple[Job, Job | None]]:
        """For each cell and seed, its job and its baseline's. The first seed comes first."""
        cells = [self.settings_at(*values) for values in itertools.product(*self.axes.values())]
        by_seed = zip(*(cell.over_seeds(self.sweep.seeds) for cell in cells), strict=True)
        against = self.sweep.against
        return [
            (Job(settings), None if against == NONE else Job.of(against, settings))
            for settings in itertools.chain.from_iterable(by_seed)
        ]

    @property
    def jobs(self) -> list[Job]:
        return list(dict.fromkeys(job for pair in self.runs for job in pair if job))

    def table(self, results: Results) -> pd.DataFrame:
        """One row for each finished cell and seed."""
        names = [*self.axes, "seed"]
        columns = [*names, *SCORE_TITLES, "gap", "clusters"]
        if self.sweep.against != NONE:
            columns += [f"baseline_{name}" for name in SCORE_TITLES]
        rows = []
        for job, rival in self.runs:
            if job in results and (rival is None or rival in results):
                own = results[job]
                row = [getattr(job.settings, name) for name in names]
                row += [*asdict(own.scores).values(), own.gap, own.n_clusters]
                rows.append(row + (list(asdict(results[rival].scores).values()) if rival else []))
        return pd.DataFrame(rows, columns=columns).sort_values(names, ignore_index=True)

    def _values(self, name: str, span: tuple[float, ...]) -> list[float]:
        axis = AXES[name]
        low, high = span or usual_range(name, self.base)
        if axis.logarithmic and low <= 0:
            raise Refusal(f"{NAMES[name]} is swept on a log scale, so start it above 0.")
        values = (np.geomspace if axis.logarithmic else np.linspace)(low, high, self.sweep.steps)
        if axis.whole:
            return sorted({round(value) for value in values.tolist()})
        digits = 2 if axis.logarithmic and high / low >= 1.2**self.sweep.steps else 4
        return sorted({low, high, *(float(f"{value:.{digits}g}") for value in values[1:-1])})
