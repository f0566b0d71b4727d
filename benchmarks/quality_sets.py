"""The labelled data sets that quality.py scores. Label 0 is noise, which is not scored."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarks import battery, many_columns, whole_numbers
from tarc.examples.catalogue import make_example

FRESH_SEEDS = range(100, 106)
"""The method was designed on these families with other seeds, so they are not held out."""


@dataclass(frozen=True, eq=False)
class Problem:
    name: str
    """Problems with one name share a row of the table."""
    points: np.ndarray
    labels: np.ndarray

    @property
    def k(self) -> int:
        return int(self.labels.max())


def from_folder(folder: Path) -> list[Problem]:
    """Each NAME.data.gz under the folder, with its NAME.labels0.gz."""
    problems = []
    for path in sorted(folder.rglob("*.data.gz")):
        name = path.relative_to(folder).as_posix().removesuffix(".data.gz")
        labels = np.loadtxt(folder / f"{name}.labels0.gz", dtype=int)
        problems.append(Problem(name, np.loadtxt(path, ndmin=2), labels))
    return problems


def halves(problems: list[Problem]) -> dict[str, list[Problem]]:
    """In the order of their names, the first, third and so on are for design, and the rest not."""
    return {"design half": problems[::2], "held-out half": problems[1::2]}


def generated(
    seeds: Iterable[int] = FRESH_SEEDS, families: Sequence[battery.Family] = battery.FAMILIES
) -> list[Problem]:
    return [
        Problem(family.__name__.replace("_", " "), *battery.generate(family, seed))
        for seed in seeds
        for family in families
    ]


def in_whole_numbers(seeds: Iterable[int] = range(100, 112)) -> list[Problem]:
    """Scattered noise is rounded too, in the columns that are."""
    problems = generated(seeds, whole_numbers.FAMILIES)
    for problem in problems:
        whole = (problem.points[problem.labels > 0] % 1 == 0).all(axis=0)
        problem.points[:, whole] = problem.points[:, whole].round()
    return problems


def examples(seeds: Iterable[int] = range(100, 110)) -> list[Problem]:
    """The app's own hard cases: outliers, overlap and real measurements."""
    problems = [_example("wine", 0)]  # no seed changes it
    for seed in seeds:
        problems += [_with_outliers(_example(key, seed), seed) for key in ("moons", "spirals")]
        problems += [_example("moons", seed, 0.06, n=1_000), _example("two_sets", seed, 0.2)]
        problems += [_example(key, seed) for key in ("fashion", "digits")]
    return problems


def in_many_columns(seeds: Iterable[int] = range(100, 104)) -> list[Problem]:
    return generated(seeds, many_columns.FAMILIES)


def with_near_copies(seeds: Iterable[int] = range(100, 104)) -> list[Problem]:
    return [Problem("near-copies", *many_columns.near_copies(seed)) for seed in seeds]


BUILT_IN: dict[str, Callable[[], list[Problem]]] = {
    "generated": generated,
    "examples": examples,
    "whole": in_whole_numbers,
    "columns": in_many_columns,
    "copies": with_near_copies,
}


def _example(key: str, seed: int, sigma: float | None = None, n: int | None = None) -> Problem:
    data = make_example(key, n=n, sigma=sigma, seed=seed)
    assert data.truth is not None
    return Problem(data.name + (f", σ = {sigma}" if sigma else ""), data.points, data.truth + 1)


def _with_outliers(problem: Problem, seed: int) -> Problem:
    points, count = problem.points, len(problem.points) // 20
    rng = np.random.default_rng([seed, 1])
    outliers = rng.uniform(points.min(axis=0), points.max(axis=0), (count, points.shape[1]))
    return Problem(
        f"{problem.name}, 5% outliers",
        np.vstack([points, outliers]),
        np.pad(problem.labels, (0, count)),
    )
