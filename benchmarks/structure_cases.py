"""Generated data for the verdict on structure: with one piece, and with groups."""

from collections.abc import Callable

import numpy as np

from tarc.examples.shapes import arc_points

Draw = Callable[[np.random.Generator, int], np.ndarray]


def _blurred(points: np.ndarray, rng: np.random.Generator, most: float = 0.1) -> np.ndarray:
    return points + most * rng.uniform(0.1, 1) * rng.standard_normal(points.shape)


def _helix(rng: np.random.Generator, n: int, pitch: float) -> np.ndarray:
    turns = rng.uniform(0, rng.uniform(2, 4), n)
    height = pitch * turns
    return _blurred(np.column_stack([arc_points(2 * np.pi * turns), height]), rng)


def _sphere(rng: np.random.Generator, n: int) -> np.ndarray:
    points = rng.standard_normal((n, 3))
    return _blurred(points / np.linalg.norm(points, axis=1, keepdims=True), rng)


def _wave(rng: np.random.Generator, n: int) -> np.ndarray:
    x = rng.uniform(0, 10, n)
    return _blurred(np.column_stack([x, np.sin(x)]), rng)


def _roll(rng: np.random.Generator, n: int) -> np.ndarray:
    t = rng.uniform(1.5 * np.pi, 4.5 * np.pi, n)
    return _blurred(np.column_stack([t[:, None] * arc_points(t), rng.uniform(0, 21, n)]), rng)


def _ratings(rng: np.random.Generator, n: int) -> np.ndarray:
    cause = rng.standard_normal((n, 1))
    return np.rint(3 + cause + rng.uniform(0.4, 1) * rng.standard_normal((n, 10))).clip(1, 5)


def _gaussian(rng: np.random.Generator, n: int) -> np.ndarray:
    return rng.standard_normal((n, rng.choice([1, 2, 3, 5, 10])))


ONE_PIECE: dict[str, Draw] = {
    "A ring": lambda rng, n: _blurred(arc_points(rng.uniform(0, 2 * np.pi, n)), rng),
    "An ellipse": lambda rng, n: _blurred(arc_points(rng.uniform(0, 2 * np.pi, n)) * (2, 1), rng),
    "An arc": lambda rng, n: _blurred(arc_points(rng.uniform(0, np.pi, n)), rng),
    "An evenly spaced arc": lambda rng, n: _blurred(arc_points(np.linspace(0, np.pi, n)), rng),
    "A wave": _wave,
    "A helix": lambda rng, n: _helix(rng, n, pitch=rng.uniform(1, 3)),
    "A tight helix": lambda rng, n: _helix(rng, n, pitch=rng.uniform(0.5, 1)),
    "A sphere": _sphere,
    "A Swiss roll": _roll,
    "A Gaussian clipped at its mean": lambda rng, n: _gaussian(rng, n).clip(0),
    "A Gaussian clipped at both ends": lambda rng, n: _gaussian(rng, n).clip(-1.5, 1),
    "A rounded Gaussian": lambda rng, n: np.rint(rng.uniform(0.7, 3) * _gaussian(rng, n)),
    "60 rare flags": lambda rng, n: 1.0 * (rng.random((n, 60)) < rng.uniform(0.01, 0.06)),
    "5 flags": lambda rng, n: 1.0 * (rng.random((n, 5)) < rng.uniform(0.1, 0.5, 5)),
    "Ten ratings with one cause": _ratings,
}


def _apart(rng: np.random.Generator, n: int, share: float, deviations: float) -> np.ndarray:
    points = rng.standard_normal((n, rng.choice([2, 3, 5])))
    points[: round(share * n), 0] += deviations
    return points


def _random_moons(rng: np.random.Generator, n: int) -> np.ndarray:
    points = arc_points(rng.uniform(0, np.pi, n))
    points[::2] = (1, 0.5) - points[::2]
    return _blurred(points, rng, 0.07)


GROUPS: dict[str, Draw] = {
    "Two piles of equal rows": lambda rng, n: rng.random((2, 2))[np.arange(n) % 2],
    "20 rows, 8 deviations from the rest": lambda rng, n: _apart(rng, n, 20 / n, 8),
    "Two Gaussians, 5 deviations apart": lambda rng, n: _apart(rng, n, 0.5, 5),
    "Two Gaussians, 4 deviations apart": lambda rng, n: _apart(rng, n, 0.5, 4),
    "Two moons, sampled at random": _random_moons,
}
