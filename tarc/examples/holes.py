"""Shapes that touch, so that only their loops and voids tell them apart. See shapes.py."""

import numpy as np

from tarc.examples.shapes import Sample, arc_points, circle_points, noisy_sample, shares_of


def spectacles(n: int, sigma: float, rng: np.random.Generator) -> Sample:
    """A large and a small ring, and the strut that joins them."""
    large, small, strut = shares_of(n, [9, 4, 2])
    rings = 0.3 * circle_points(large) + (0.3, 0.5), 0.13 * circle_points(small) + (1.13, 0.5)
    return noisy_sample([*rings, _strut((0.6, 0.5), (1.0, 0.5), strut)], sigma, rng)


def theta(n: int, sigma: float, rng: np.random.Generator) -> Sample:
    """Two arcs, each on one loop, and the wall that lies on both."""
    upper, lower, wall = shares_of(n, [3, 3, 2])
    arcs = [
        0.5 + side * 0.45 * arc_points(np.pi * (np.arange(size) + 0.5) / size)
        for side, size in ((1, upper), (-1, lower))
    ]
    return noisy_sample([*arcs, _strut((0.05, 0.5), (0.95, 0.5), wall)], sigma, rng)


def ball_and_hoop(n: int, sigma: float, rng: np.random.Generator) -> Sample:
    """A hollow unit ball inside a wide hoop, which it touches."""
    ball, hoop = shares_of(n, [2, 1])
    height = 1 - (2 * np.arange(ball) + 1) / ball
    around = arc_points(
        np.pi * (3 - np.sqrt(5)) * np.arange(ball)
    )  # the golden angle spreads evenly
    shell = np.column_stack([np.sqrt(1 - height**2)[:, None] * around, height])
    return noisy_sample(
        [shell, np.insert(3.5 * circle_points(hoop) + (2.4, 0), 2, 0, axis=1)], sigma, rng
    )


def _strut(start: tuple[float, float], end: tuple[float, float], size: int) -> np.ndarray:
    return np.linspace(start, end, size + 2)[1:-1]
