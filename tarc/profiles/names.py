"""Names for clusters. A name belongs to a set of rows, so it outlives a change of numbering."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tarc.core.solvers.fit import Fit

LONGEST_NAME = 40
LEAST_OVERLAP = 0.75
"""The Jaccard index at which a cluster still counts as the one that was named."""
MOST_KEPT = 200

Names = Sequence[str]
"""One for each cluster, "" where it has none."""


@dataclass(frozen=True, eq=False)
class Naming:
    """Its methods take each point's cluster, and its row: a number that no setting changes."""

    given: tuple[tuple[str, np.ndarray], ...] = ()
    """Each name and its rows, oldest first."""

    def names(self, labels: np.ndarray, rows: np.ndarray) -> tuple[str, ...]:
        names = {_match(named, labels, rows): name for name, named in self.given}
        return tuple(names.get(cluster, "") for cluster in range(labels.max() + 1))

    def renamed(self, labels: np.ndarray, rows: np.ndarray, cluster: int, name: str) -> "Naming":
        kept = [entry for entry in self.given if _match(entry[1], labels, rows) != cluster]
        if name := tidy_name(name):
            kept.append((name, rows[labels == cluster]))
        return Naming(tuple(kept[-MOST_KEPT:]))


def tidy_name(name: str) -> str:
    return " ".join(name.split())[:LONGEST_NAME]


def _match(named: np.ndarray, labels: np.ndarray, rows: np.ndarray) -> int | None:
    sizes = np.bincount(labels)
    shared = np.bincount(labels[np.isin(rows, named)], minlength=len(sizes))
    overlaps = shared / (sizes + len(named) - shared)
    return int(overlaps.argmax()) if overlaps.max() >= LEAST_OVERLAP else None


def titles_of(names: Names, n_clusters: int) -> list[str]:
    """Such as "0: Large", or just "1". The number is the one in the exports."""
    named = {cluster: f"{cluster}: {name}" for cluster, name in enumerate(names) if name}
    return [named.get(cluster, str(cluster)) for cluster in range(n_clusters)]


def extra_columns(fit: Fit, names: Names = (), scores: bool = False) -> dict[str, np.ndarray]:
    """What an export has after the cluster's number."""
    columns = {"cluster_name": np.array(names, dtype=object)[fit.labels]} if any(names) else {}
    if scores:
        columns["confidence"] = fit.probabilities.round(4)
        columns["outlier_score"] = fit.outlier_scores.round(4)
    return columns
