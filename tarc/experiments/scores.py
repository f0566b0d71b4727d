"""How well a labelling agrees with the truth, and how compact it is."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import linear_sum_assignment

from tarc.core.numerics.sampling import sample_rows
from tarc.dataset import NO_CLASS, DataSet

UNCLUSTERED = -1
"""The label that HDBSCAN gives to the points it calls noise."""
SILHOUETTE_POINTS = 2_000

SCORE_TITLES = {"accuracy": "Accuracy", "f1": "F1", "ari": "ARI", "silhouette": "Silhouette"}


@dataclass(frozen=True)
class Scores:
    """NaN stands for a score that is not defined, such as accuracy with no true labels."""

    accuracy: float
    f1: float
    ari: float
    silhouette: float


def score(data: DataSet, labels: np.ndarray, squared: bool = False) -> Scores:
    return Scores(*agreement(data.truth, labels), silhouette(data.points, labels, squared))


def agreement(truth: np.ndarray | None, labels: np.ndarray) -> tuple[float, float, float]:
    """Accuracy and macro F1 after the best one-to-one matching, and the adjusted Rand index.

    Points with no class are left out. Unclustered points count as wrong, and as one group in ARI.
    """
    if truth is None or (truth == NO_CLASS).all():
        return np.nan, np.nan, np.nan
    counts = _contingency(truth, labels)
    counts = counts[counts.any(axis=1)]
    clustered = counts[:, 1:]
    class_sizes, cluster_sizes = counts.sum(axis=1), clustered.sum(axis=0)
    f1 = 2 * clustered / (class_sizes[:, None] + cluster_sizes)
    # F1 breaks ties between equally accurate matchings, so the labels' names cannot matter.
    matched = linear_sum_assignment(clustered + f1 / (len(counts) + 1), maximize=True)
    accuracy = clustered[matched].sum() / counts.sum()
    return float(accuracy), float(f1[matched].sum() / len(counts)), _adjusted_rand(counts)


def matched_labels(reference: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """Rename clusters after the reference's groups; those left over get names of their own."""
    overlap = _contingency(reference, labels)[:, 1:]
    groups, clusters = linear_sum_assignment(overlap, maximize=True)
    names = np.full(overlap.shape[1] + 1, UNCLUSTERED)  # the last entry renames −1 to itself
    names[clusters] = groups
    left_over = np.setdiff1d(np.arange(overlap.shape[1]), clusters)
    names[left_over] = len(overlap) + np.arange(len(left_over))
    return names[labels]


def silhouette(points: np.ndarray, labels: np.ndarray, squared: bool = False) -> float:
    """The mean silhouette of the clustered points, on a fixed sample of 2,000 if there are more.

    The paper's values correspond to `squared` distances.
    """
    rows = np.flatnonzero(labels != UNCLUSTERED)
    rows = rows[sample_rows(len(rows), SILHOUETTE_POINTS)]
    _, own, sizes = np.unique(labels[rows], return_inverse=True, return_counts=True)
    if not 1 < len(sizes) < len(rows):
        return np.nan
    sample = points[rows] - points[rows[0]]  # a large offset would cost precision
    sample /= np.abs(sample).max() or 1
    lengths = np.einsum("ij,ij->i", sample, sample)
    distances = np.maximum(lengths[:, None] + lengths - 2 * (sample @ sample.T), 0)
    np.fill_diagonal(distances, 0)
    if not squared:
        np.sqrt(distances, out=distances)
    sums = distances @ np.eye(len(sizes))[own]
    each = np.arange(len(rows))
    within = sums[each, own] / np.maximum(sizes[own] - 1, 1)
    sums[each, own] = np.inf
    between = (sums / sizes).min(axis=1)
    widths = (between - within) / np.maximum(np.maximum(between, within), np.finfo(float).tiny)
    return float(np.where(sizes[own] > 1, widths, 0).mean())


def _contingency(reference: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """Groups by clusters; column 0 counts the unclustered points."""
    known = reference != NO_CLASS
    shape = int(reference.max()) + 1, int(labels.max()) + 2
    cells = reference[known].astype(np.intp) * shape[1] + labels[known] + 1
    return np.bincount(cells, minlength=shape[0] * shape[1]).reshape(shape)


def _adjusted_rand(counts: np.ndarray) -> float:
    def pairs(sizes: np.ndarray) -> float:
        return float(np.sum(sizes * (sizes - 1.0)) / 2)

    in_class, in_cluster = pairs(counts.sum(axis=1)), pairs(counts.sum(axis=0))
    by_chance = in_class * in_cluster / max(pairs(counts.sum()), 1)
    room = (in_class + in_cluster) / 2 - by_chance
    return (pairs(counts) - by_chance) / room if room else 1.0
