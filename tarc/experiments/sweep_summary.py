"""A sweep's results averaged over seeds, and put into words."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from tarc.experiments.methods import METHODS
from tarc.experiments.scores import SCORE_TITLES
from tarc.experiments.sweep import NONE, Grid
from tarc.settings.changes import symbol_of

WIDE_GAP = 0.3


@dataclass(frozen=True, eq=False)
class Summary:
    """Arrays are (x values, y values), NaN where unfinished."""

    grid: Grid
    score: str
    own: np.ndarray
    lowest: np.ndarray
    highest: np.ndarray
    baseline: np.ndarray | None
    gap: np.ndarray

    @classmethod
    def of(cls, grid: Grid, table: pd.DataFrame, score: str) -> "Summary":
        cells = pd.MultiIndex.from_product(list(grid.axes.values()))
        groups = table.astype(float).groupby(list(grid.axes))

        def over_seeds(column: str, how: str = "mean") -> np.ndarray:
            index = cells if len(grid.axes) > 1 else cells.get_level_values(0)
            return groups[column].agg(how).reindex(index).to_numpy().reshape(cells.levshape[0], -1)

        baseline = None if grid.sweep.against == NONE else over_seeds(f"baseline_{score}")
        spread = over_seeds(score, "min"), over_seeds(score, "max")
        return cls(grid, score, over_seeds(score), *spread, baseline, over_seeds("gap"))

    @property
    def shown(self) -> np.ndarray:
        return self.own if self.baseline is None else self.own - self.baseline

    @property
    def title(self) -> str:
        name = SCORE_TITLES[self.score]
        if self.baseline is None:
            return f"{name} of {self.grid.title}"
        return f"{name}: lead of {self.grid.title} over {METHODS[self.grid.sweep.against].title}"

    @property
    def gap_axis(self) -> int:
        """The axis along which the barcode can change; x if there is none."""
        return next((i for i, name in enumerate(self.grid.axes) if name in ("sigma", "n", "k")), 0)

    def describe(self) -> str:
        if np.isnan(self.shown).all():
            if np.isnan(self.gap).all():
                return "No cell has a result."
            return "No cell has this score: a silhouette needs more points than clusters."
        if np.nanmax(self.shown) - np.nanmin(self.shown) < 0.005:
            return (
                f"Every cell is about {np.nanmean(self.shown):.2f}: these settings change little."
            )
        sign = "" if self.baseline is None else "+"

        shown = self.shown.round(2) + 0.0  # as printed in the cells, and with no −0

        def at(value: float) -> str:
            """One cell by its values, or tied ones by their number and their ranges."""
            tied = np.argwhere(shown == value)
            spans = (
                (symbol_of(name), values[places.min()], values[places.max()])
                for (name, values), places in zip(self.grid.axes.items(), tied.T, strict=False)
            )
            where = ", ".join(
                f"{name} = {low:g}" if low == high else f"{name} from {low:g} to {high:g}"
                for name, low, high in spans
            )
            count = "at" if len(tied) == 1 else f"in {len(tied)} tied cells, with"
            return f"{value:{sign}.2f} {count} {where}"

        return f"Highest: {at(np.nanmax(shown))}. Lowest: {at(np.nanmin(shown))}."

    def describe_gap(self) -> str:
        gap, score = self.gap.ravel(), self.own.ravel()
        known = ~np.isnan(gap + score)
        meaning = "The gap says how clearly k bars outlast the rest"
        if not known.any():
            return f"{meaning}."
        wide = gap[known] >= WIDE_GAP
        if wide.all() or not wide.any():
            side = "at least" if wide.all() else "below"
            return f"{meaning}. It is {side} {WIDE_GAP} throughout this sweep."
        return (
            f"{meaning}. The mean score is {score[known][wide].mean():.2f} where the gap "
            f"reaches {WIDE_GAP}, and {score[known][~wide].mean():.2f} elsewhere."
        )
