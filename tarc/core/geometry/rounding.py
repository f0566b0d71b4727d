"""Ratings, counts and coarse readings: each value stands for any within half a step of it."""

import numpy as np

from tarc.core.numerics.sampling import sample_rows
from tarc.core.tuning import Tuning


def rounding_steps(points: np.ndarray, mass: np.ndarray, tuning: Tuning) -> np.ndarray:
    """(d,) the usual gap between a column's values, or 0 if it is not rounded."""
    ends = np.cumsum(mass)
    rows = points[np.searchsorted(ends, sample_rows(int(ends[-1]), tuning.sample), side="right")]
    return column_steps(rows, most_values=len(rows) / tuning.rows_per_value)


def column_steps(rows: np.ndarray, most_values: float) -> np.ndarray:
    """(d,) the usual gap between a column's values, or 0 if it has more than `most_values`."""
    gaps = np.diff(np.sort(rows, axis=0), axis=0)
    values = 1 + np.count_nonzero(gaps, axis=0)
    steps = np.zeros(rows.shape[1])
    for column in np.flatnonzero((values > 1) & (values <= most_values)):
        found = np.sort(gaps[gaps[:, column] > 0, column])
        # The lower median, so that one far value beside two near ones does not count.
        steps[column] = found[(len(found) - 1) // 2]
    return steps


def unrounded(
    points: np.ndarray, mass: np.ndarray, cell: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    """As many rows as there are points, each moved at random within the cell around it."""
    rows = rng.choice(np.repeat(np.arange(len(mass)), mass.astype(int)), len(mass), replace=False)
    return points[rows] + rng.uniform(-0.5, 0.5, (len(rows), len(cell))) @ cell
