"""What loops and voids add to the prior, and what they cost, as Markdown tables.

    python -m benchmarks.holes [FOLDER ...] [--only quality noise speed]

A FOLDER holds NAME.data.gz and NAME.labels0.gz files, as for benchmarks.quality.
"""

import argparse
import time
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks import holes_battery, quality_sets
from benchmarks.quality import score
from benchmarks.quality_sets import Problem
from benchmarks.speed import print_header, print_row
from benchmarks.structure import NOISES
from tarc import TARC, RobustTARC
from tarc.core.cloud import Cloud
from tarc.core.holes.groups import count_shapes
from tarc.core.holes.search import holes_of
from tarc.core.solvers.robust.suggestion import suggest_clusters
from tarc.examples.holes import ball_and_hoop

PARTS = ("quality", "noise", "speed")
FRESH_SEEDS = range(100, 106)
"""The method was designed on these families with other seeds, so they are not held out."""
# Rows, columns, and samples of each noise.
NOISE_SHAPES = (20, 2, 50), (160, 2, 50), (160, 3, 25), (1_000, 2, 10), (5_000, 3, 3), (100, 6, 10)
Estimator = type[TARC] | type[RobustTARC]


def _labels(estimator: Estimator, homology: int, points: np.ndarray, k: int) -> np.ndarray:
    return estimator(k, homology=homology).fit_predict(points)


def quality(title: str, problems: list[Problem], estimators: list[Estimator]) -> None:
    settings = [(estimator, homology) for estimator in estimators for homology in (0, 2)]
    scores = pd.DataFrame(
        [[score(p, _labels(*s, p.points, p.k)) for s in settings] for p in problems],
        index=[problem.name for problem in problems],
    )
    print(
        f"\n## {title}: ARI on {len(problems)} sets, leaving out those that holes do not change\n"
    )
    print_header("Data", *(f"{e.__name__}, homology={h}" for e, h in settings))
    print_row(["**Mean of all**", *(f"{mean:.3f}" for mean in scores.mean())])
    for name, row in scores.groupby(level=0, sort=False).mean().iterrows():
        if row[0] != row[1]:
            print_row([str(name), *(f"{value:.2f}" for value in row)])


def suggestions(problems: list[Problem]) -> None:
    right = []
    for problem in problems:
        cloud = Cloud(problem.points)
        plain = suggest_clusters(cloud).n_clusters
        right.append([plain == problem.k, (count_shapes(cloud, 2) or plain) == problem.k])
    plain_share, share = np.mean(right, axis=0)
    print(f"\nThe suggested k is right on {share:.0%}, against {plain_share:.0%} with H0 alone.")


def false_holes() -> None:
    print("\n## Samples of noise with a real hole\n")
    print_header("Noise", *(f"{n:,} × {d}" for n, d, _ in NOISE_SHAPES))
    for name, draw in NOISES.items():
        rng, cells = np.random.default_rng(1), []
        for n, d, samples in NOISE_SHAPES:
            found = [len(holes_of(Cloud(draw(rng, (n, d))), 2).real) for _ in range(samples)]
            cells.append(f"{np.count_nonzero(found)} of {samples}")
        print_row([name, *cells])


def speed() -> None:
    print("\n## CPU seconds in 3-D: the worst ratio of three seeds\n")
    print_header("Data", "Points", "Method", "homology=0", "homology=2", "Ratio")
    draws = {
        "Ball and hoop": lambda n, rng: ball_and_hoop(n, 0.02, rng)[0],
        "Uniform noise": lambda n, rng: rng.random((n, 3)),
    }
    for name, draw in draws.items():
        for n in 300, 100_000:
            samples = [draw(n, np.random.default_rng(seed)) for seed in range(3)]
            for estimator in TARC, RobustTARC:
                _seconds(estimator, 2, samples[0])  # imports and compiles
                times = [[_seconds(estimator, h, points) for h in (0, 2)] for points in samples]
                plain, holed = max(times, key=lambda pair: pair[1] / pair[0])
                cells = f"{plain:.2f}", f"{holed:.2f}", f"{holed / plain:.1f}"
                print_row([name, f"{n:,}", estimator.__name__, *cells])


def _seconds(estimator: Estimator, homology: int, points: np.ndarray) -> float:
    start = time.process_time()
    _labels(estimator, homology, points, 2)
    return time.process_time() - start


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folders", nargs="*", type=Path, metavar="FOLDER")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    arguments = parser.parse_args()
    public = {folder: quality_sets.from_folder(folder) for folder in arguments.folders}
    for folder, problems in public.items():
        if not problems:
            parser.error(f"{folder} holds no NAME.data.gz files")
    warnings.simplefilter("ignore")
    if "quality" in arguments.only:
        for folder, problems in public.items():
            quality(folder.name, problems, [RobustTARC])
        generated = [
            Problem(family.__name__.replace("_", " "), *holes_battery.generate(family, seed))
            for family in holes_battery.FAMILIES
            for seed in FRESH_SEEDS
        ]
        quality("Generated holes", generated, [RobustTARC, TARC])
        suggestions(generated)
        quality("Generated clusters", quality_sets.generated(FRESH_SEEDS[:2]), [RobustTARC])
    if "noise" in arguments.only:
        false_holes()
    if "speed" in arguments.only:
        speed()


if __name__ == "__main__":
    main()
