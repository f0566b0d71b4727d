"""Seeded tables of ratings, counts, answers and coarse readings, as people often upload."""

import numpy as np
from numpy.random import Generator
from sklearn.datasets import make_circles, make_moons

from benchmarks.battery import Clusters, Family


def _sizes(rng: Generator) -> np.ndarray:
    return rng.integers(50, 250, rng.integers(2, 5))


def ratings(rng: Generator) -> Clusters:
    """Answers on a scale of 1 to 5."""
    d, spread = rng.integers(3, 12), rng.uniform(0.6, 1.1)
    return [
        rng.normal(rng.uniform(1, 5, d), spread, (n, d)).round().clip(1, 5) for n in _sizes(rng)
    ]


def mostly_lowest(rng: Generator) -> Clusters:
    """Grades of 1 to 10: one group mostly has the lowest, and the other is spread out."""
    d, (low, high) = rng.integers(5, 12), rng.integers(100, 450, 2)
    raised = rng.random((low, d)) < rng.uniform(0.05, 0.6, d)
    groups = (
        1 + raised * rng.exponential(2, (low, d)),
        rng.normal(rng.uniform(4, 7, d), 3, (high, d)),
    )
    return [group.round().clip(1, 10) for group in groups]


def counts(rng: Generator) -> Clusters:
    d = rng.integers(4, 12)
    return [rng.poisson(rng.gamma(0.7, 3, d), (n, d)) for n in _sizes(rng)]


def yes_or_no(rng: Generator) -> Clusters:
    d = rng.integers(8, 25)
    return [rng.binomial(1, rng.beta(0.5, 0.5, d), (n, d)) for n in _sizes(rng)]


def measures_and_flags(rng: Generator) -> Clusters:
    """The flags have nothing to do with the groups."""
    d, chances = rng.integers(2, 6), rng.uniform(0.1, 0.5, 3)
    return [
        np.hstack([rng.normal(rng.normal(0, 2.5, d), 1, (n, d)), rng.binomial(1, chances, (n, 3))])
        for n in _sizes(rng)
    ]


def answers_and_measures(rng: Generator) -> Clusters:
    """The measures have nothing to do with the groups."""
    d, measures, doubt = rng.integers(4, 9), rng.integers(1, 4), rng.uniform(0.03, 0.15)
    usual = rng.random(d) < 0.5
    return [
        np.hstack([rng.normal(0, 0.7, (n, measures)), answers ^ (rng.random((n, d)) < doubt)])
        for n, answers in zip(rng.integers(30, 500, 2), (usual, ~usual), strict=True)
    ]


def rounded_curves(rng: Generator) -> Clusters:
    n, seed = int(rng.integers(500, 1_500)), int(rng.integers(2**31))
    if rng.random() < 0.5:
        points, labels = make_moons(n, noise=0.1, random_state=seed)
    else:
        points, labels = make_circles(n, noise=0.08, factor=0.5, random_state=seed)
    points = (points * rng.uniform(7, 14)).round()
    return [points[labels == 0], points[labels == 1]]


FAMILIES: tuple[Family, ...] = (
    ratings, mostly_lowest, counts, yes_or_no, measures_and_flags, rounded_curves,
    answers_and_measures,
)  # fmt: skip
