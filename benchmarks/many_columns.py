"""Seeded data in 10 to 120 columns, of kinds that a view made for real tables could spoil."""

import numpy as np
from numpy.random import Generator

from benchmarks.battery import Clusters, Family, moons


def _blobs(
    rng: Generator, sizes: list[int], radius: float, widths: float | np.ndarray = 1
) -> Clusters:
    centres = rng.normal(size=(len(sizes), rng.choice([10, 30, 120])))
    centres *= radius / np.linalg.norm(centres, axis=1, keepdims=True)
    return [
        rng.normal(centre, width, (n, len(centre)))
        for centre, n, width in zip(centres, sizes, widths * np.ones(len(sizes)), strict=True)
    ]


def moons_among_noise_columns(rng: Generator) -> Clusters:
    extra, noise = rng.choice([10, 40, 100]), rng.uniform(0.003, 0.03)
    return [np.hstack([moon, rng.normal(0, noise, (len(moon), extra))]) for moon in moons(rng)]


def blobs_in_a_row(rng: Generator) -> Clusters:
    d = rng.choice([10, 30, 120])
    return [rng.normal(place * 6 / np.sqrt(d), 1, (200, d)) for place in range(3)]


def blobs_of_unequal_size(rng: Generator) -> Clusters:
    return _blobs(rng, [600, 150, 40, 20], 6)


def blobs_of_unequal_width(rng: Generator) -> Clusters:
    return _blobs(rng, [200] * 4, 6, rng.uniform(0.5, 1.3, 4))


def core_and_halo(rng: Generator) -> Clusters:
    return _blobs(rng, [300, 300], 0, np.array([1, 3]))


def columns_of_unequal_scale(rng: Generator) -> Clusters:
    blobs = _blobs(rng, [200] * 4, 4)
    scales = np.exp(rng.normal(0, 0.8, blobs[0].shape[1]))
    return [blob * scales for blob in blobs]


def bent_blobs(rng: Generator) -> Clusters:
    blobs = _blobs(rng, [700, 200, 60], 8)
    d = blobs[0].shape[1]
    bend = rng.normal(size=(d, d)) / np.sqrt(d)
    return [blob + 0.4 * (blob @ bend) ** 2 for blob in blobs]


def overlapping_with_codes(rng: Generator) -> Clusters:
    """Standardised measures and yes-or-no columns, each of which tells a little of the group."""
    sizes, measures, codes = rng.integers(100, 350, rng.integers(2, 4)), *rng.integers(2, 8, 2)
    table = np.vstack(
        [rng.normal(rng.normal(size=measures + codes), 1, (n, measures + codes)) for n in sizes]
    )
    for column in table.T[measures:]:
        column[:] = column > np.quantile(column, rng.uniform(0.1, 0.9))
    return np.split((table - table.mean(axis=0)) / table.std(axis=0), np.cumsum(sizes)[:-1])


def near_copies(seed: int) -> tuple[np.ndarray, np.ndarray]:
    """Like gene sequences: two weak motifs in 60 one-hot letters, and three families of 20 rows."""
    rng, labels = np.random.default_rng(seed), np.repeat([1, 2, 3], [500, 500, 1_000])
    letters = rng.integers(4, size=(2_000, 60))
    for label in 1, 2:
        for place in rng.choice(60, 7, replace=False):
            letters[(labels == label) & (rng.random(2_000) < 0.7), place] = rng.integers(4)
    for family in rng.choice(2_000, (3, 20), replace=False):
        mutated = rng.random((20, 60)) < 0.05
        letters[family] = np.where(mutated, letters[family], letters[family[0]])
        labels[family] = labels[family[0]]
    return np.eye(4)[letters].reshape(2_000, -1), labels


FAMILIES: tuple[Family, ...] = (
    moons_among_noise_columns, blobs_in_a_row, blobs_of_unequal_size, blobs_of_unequal_width,
    core_and_halo, columns_of_unequal_scale, bent_blobs, overlapping_with_codes,
)  # fmt: skip
