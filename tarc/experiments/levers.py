"""When r or τ has little hold on the clusters, and the settings at which it has."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from tarc.experiments.run import Run, is_slow, run_settings
from tarc.experiments.scores import matched_labels
from tarc.settings import Settings

MOST_TRIED_POINTS = 2_000
NOTICEABLE_SHARE = 0.02
_RADII = (1.0, 3.0)
_QUICK_TAU = 0.01


def is_idle(run: Run, name: str, ends: Sequence[float]) -> bool:
    """Whether both `ends` of a slider give the run's own clusters. Large data is not tried."""
    settings = run.settings
    if len(run.data.points) > MOST_TRIED_POINTS or is_slow(run.data, settings):
        return False
    if "b_update" not in settings.arguments or settings.parameters.graph == "sampled":
        return False
    b = run.fit.history.b
    if name == "tau" and b[1] in (0, run.fit.b_max) and (b[1:] == b[1]).all():
        ends = ends[:1]  # b already arrives in one step, so a longer step is the same fit
    return not any(_share_changed(run.fit.labels, _labels(run, settings, name, at)) for at in ends)


def where_it_counts(run: Run, name: str, ends: Sequence[float]) -> Settings | None:
    """Nearby settings at which the two `ends` of a slider give different clusters."""
    if name == "radius":
        taus = run.settings.tau, _QUICK_TAU
        changes = [{"b_update": "worst_case", "radius": 1.0, "tau": tau} for tau in taus]
    else:
        updates = dict.fromkeys((run.settings.b_update, "worst_case", "paper"))
        changes = [{"b_update": update, "radius": r} for r, update in product(_RADII, updates)]
    for settings in (run.settings.changed(**each) for each in changes):
        low, high = (_labels(run, settings, name, end) for end in ends)
        if _share_changed(low, high) >= NOTICEABLE_SHARE:
            return settings
    return None


def _labels(run: Run, settings: Settings, name: str, value: float) -> np.ndarray:
    return run_settings(settings.changed(**{name: value}), run.data, run.fit.cloud).fit.labels


def _share_changed(before: np.ndarray, after: np.ndarray) -> float:
    return float(np.mean(matched_labels(before, after) != before))
