"""The values that a setting's slider stops at, which may depend on the example on show."""

from collections.abc import Callable, Sequence

from tarc.examples.catalogue import MIN_POINTS, Example

Steps = Callable[[Example | None], Sequence[float]]
"""It is given None for a user's own data."""

MOST_SIGMA_STEPS = 60


def log_steps(lowest_power: int, highest_power: int, leads: Sequence[float]) -> Steps:
    powers = range(lowest_power, highest_power)
    values = [float(f"{lead}e{power}") for power in powers for lead in leads]
    return lambda _: [*values, 10.0**highest_power]


def k_steps(example: Example | None) -> list[int]:
    return list(range(2, 13 if example else 41))


def sigma_steps(example: Example | None) -> list[float]:
    top = example.max_sigma if example else 1.0
    sizes = (0.001, 0.002, 0.005, 0.01, 0.02)
    step = next(size for size in sizes if top / size <= MOST_SIGMA_STEPS)
    return [round(index * step, 3) for index in range(round(top / step) + 1)]


def separation_steps(example: Example | None) -> list[float]:
    """Finer where the centres start in one place, as there a little goes a long way."""
    hundredths = range(0, 101, 2) if example and example.layout.get("separation") else range(21)
    return [each / 100 for each in hundredths]


def n_steps(example: Example | None) -> list[int]:
    if example is None:
        return [MIN_POINTS, MIN_POINTS + 1]
    sizes = map(int, log_steps(1, 6, (1, 1.5, 2, 3, 5, 7))(example))
    return sorted(
        {example.n, example.max_n, *(n for n in sizes if MIN_POINTS <= n < example.max_n)}
    )
