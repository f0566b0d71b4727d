"""What sets each cluster apart, from any variables and any labels."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from tarc.profiles import sentences
from tarc.profiles.contrasts import contrasts_of
from tarc.profiles.variables import Variable

TRAITS_SAID = 2
SHORTEST_SERIES = 3
"""So many neighbours are named as one run if only a number tells their names apart."""
SHORTEST_RUN = 6
"""And so many whatever they are called."""


class Traits:
    def __init__(self, variables: Sequence[Variable], labels: np.ndarray) -> None:
        """`labels` count from 0. A variable is given by its index in `variables`."""
        self.variables, self.labels = variables, labels
        self.contrasts = contrasts_of(variables, labels)
        self._silent = [not variable.speaks for variable in variables]
        self._series = _series_of(variables)

    def ranked(self, cluster: int | None = None) -> list[int]:
        """The variables, those that best set apart the cluster, or any cluster, first."""
        merit = self.contrasts.strength + self.contrasts.telling
        merit = np.bincount(self.labels) @ merit if cluster is None else merit[cluster]
        return np.lexsort((-merit, self._silent)).tolist()

    def phrase(self, cluster: int, index: int, run: Sequence[int] = ()) -> str:
        """How one variable sets the cluster apart, or "" if it does not. It may stand for a run."""
        if not self.contrasts.telling[cluster, index]:
            return ""
        ends = [self.variables[end] for end in (run[0], run[-1])] if len(run) > 1 else []
        way = self.contrasts.way[cluster, index]
        return sentences.trait(self.variables[index], self.labels == cluster, way, ends)

    def strongest(self, cluster: int, among: Sequence[bool]) -> list[str]:
        """The phrases for a few of the variables that are True in `among`."""
        phrases, said = list[str](), set[int]()
        for index in self.ranked(cluster):
            if len(phrases) == TRAITS_SAID or not self.contrasts.telling[cluster, index]:
                break
            if among[index] and index not in said:
                said.update(run := self._run(cluster, index))
                phrases.append(self.phrase(cluster, index, run))
        return phrases

    def _run(self, cluster: int, index: int) -> range:
        """The neighbouring columns that set the cluster apart in the same way as this one."""
        own, ways = self.variables[index], self.contrasts.way[cluster]
        alone = range(index, index + 1)
        if own.place is None or own.levels:
            return alone
        agrees = self.contrasts.telling[cluster] & (ways == ways[index])
        agrees &= [
            other.place == at and other.is_feature == own.is_feature and not other.levels
            for at, other in enumerate(self.variables, own.place - index)
        ]
        run = _stretch(agrees & (self._series == self._series[index]), index)
        shortest = SHORTEST_SERIES if self._series[index] else SHORTEST_RUN
        return run if len(run) >= shortest else alone


def _series_of(variables: Sequence[Variable]) -> np.ndarray:
    """For each, what its name shares with the others of its series, or "" if it is in none."""
    stems = [re.sub(r"\d+", "0", variable.subject) for variable in variables]
    sizes = Counter(stems)
    return np.array([stem if sizes[stem] >= SHORTEST_SERIES else "" for stem in stems], object)


def _stretch(flags: np.ndarray, index: int) -> range:
    """The unbroken stretch of True around `index`."""
    breaks = np.r_[-1, np.flatnonzero(~flags), len(flags)]
    return range(breaks[breaks < index].max() + 1, breaks[breaks > index].min())
