"""What loops and voids add to the prior, and what they cost, as Markdown tables.

    python -m benchmarks.holes [FOLDER ...] [--only quality noise speed] [--csv FILE]

A FOLDER holds NAME.data.gz and NAME.labels0.gz files, as for benchmarks.quality.
"""

import argparse
import time
import warnings
from dataclasses import replace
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
from tarc.core.holes.search import holes_of
from tarc.core.solvers.descent import fit_tarc
from tarc.core.solvers.parameters import Parameters
from tarc.core.solvers.robust.descent import DEFAULTS, fit_robust
from tarc.core.solvers.robust.suggestion import suggest_clusters
from tarc.examples.holes import ball_and_hoop

PARTS = ("quality", "noise", "speed")
FRESH_SEEDS = range(100, 106)
"""The method was designed on these families with other seeds, so they are not held out."""
# Rows, columns, and samples of each noise.
NOISE_SHAPES = (20, 2, 50), (160, 2, 50), (160, 3, 25), (1_000, 2, 10), (5_000, 3, 3), (100, 6, 10)
Estimator = type[TARC] | type[RobustTARC]


def _scores(problem: Problem, with_tarc: bool) -> dict[str, float]:
    """ARIs, and 1 where the suggested k is right. The fits share one cloud, and so its holes."""
    cloud, row = Cloud(problem.points), {}
    for homology in 0, 2:
        robust = fit_robust(cloud, replace(DEFAULTS, n_clusters=problem.k, homology=homology))
        row[f"RobustTARC, homology={homology}"] = score(problem, robust.labels)
        if with_tarc:
            soft = fit_tarc(cloud, Parameters(problem.k, homology=homology))
            row[f"TARC, homology={homology}"] = score(problem, soft.labels)
            suggested = suggest_clusters(cloud, homology=homology).n_clusters
            row[f"k right, homology={homology}"] = suggested == problem.k
    return row


def quality(folders: dict[Path, list[Problem]], csv: Path | None) -> None:
    with_holes = [
        Problem(family.__name__.replace("_", " "), *holes_battery.generate(family, seed))
        for family in holes_battery.FAMILIES
        for seed in FRESH_SEEDS
    ]
    batteries = {folder.name: problems for folder, problems in folders.items()}
    batteries["generated holes"] = with_holes
    batteries["generated clusters"] = quality_sets.generated(FRESH_SEEDS[:2])
    scores = pd.DataFrame(
        {"battery": title, "data": problem.name, **_scores(problem, problems is with_holes)}
        for title, problems in batteries.items()
        for problem in problems
    )
    by_set = scores.groupby(["battery", "data"], sort=False).mean().astype(float)
    print("\n## Mean ARI\n")
    print_header("Data", *by_set.columns)
    for title, means in by_set.groupby("battery", sort=False).mean().iterrows():
        print_row([str(title), *("" if np.isnan(mean) else f"{mean:.3f}" for mean in means)])
    if csv:
        by_set.to_csv(csv, float_format="%.3f")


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
    estimator(2, homology=homology).fit(points)
    return time.process_time() - start


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folders", nargs="*", type=Path, metavar="FOLDER")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--csv", type=Path, help="where to write the scores set by set")
    arguments = parser.parse_args()
    public = {folder: quality_sets.from_folder(folder) for folder in arguments.folders}
    for folder, problems in public.items():
        if not problems:
            parser.error(f"{folder} holds no NAME.data.gz files")
    warnings.simplefilter("ignore")
    if "quality" in arguments.only:
        quality(public, arguments.csv)
    if "noise" in arguments.only:
        false_holes()
    if "speed" in arguments.only:
        speed()


if __name__ == "__main__":
    main()
