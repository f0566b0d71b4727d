"""Clustering quality of both estimators beside their peers, as Markdown tables.

    python -m benchmarks.quality [FOLDER] [--only peers ablation auto]

FOLDER holds NAME.data.gz and NAME.labels0.gz files, as in Gagolewski's clustering-data-v1. Without
it, only generated data is used. The score is the adjusted Rand index (ARI) over the points that are
not noise, with the true k and raw features. `pip install lumbermark genieclust` adds two peers.
"""

import argparse
import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pandas as pd
from sklearn.metrics import adjusted_rand_score

from benchmarks import quality_sets
from benchmarks.ablation import ABLATIONS
from benchmarks.quality_sets import Problem
from benchmarks.speed import print_header, print_row
from tarc import TARC, RobustTARC
from tarc.core.cloud import Cloud
from tarc.core.solvers.robust.descent import DEFAULTS, fit_robust
from tarc.core.solvers.robust.suggestion import suggest_clusters
from tarc.core.tuning import Tuning
from tarc.experiments import baselines

Method = Callable[[np.ndarray, int], np.ndarray]
Batteries = dict[str, list[Problem]]

PARTS = ("peers", "ablation", "auto")
METHODS: dict[str, Method] = {
    "RobustTARC": lambda X, k: RobustTARC(k).fit_predict(X),
    "Lumbermark": lambda X, k: import_module("lumbermark").Lumbermark(n_clusters=k).fit_predict(X),
    "Genie": lambda X, k: import_module("genieclust").Genie(n_clusters=k).fit_predict(X),
    "Spectral": partial(baselines.spectral, seed=0),
    "HDBSCAN": partial(baselines.hdbscan, seed=0),
    "Mixture": partial(baselines.gaussian_mixture, seed=0),
    "K-means": partial(baselines.kmeans, seed=0),
    "TARC": lambda X, k: TARC(k).fit_predict(X),
}
OPTIONAL = {"Lumbermark": "lumbermark", "Genie": "genieclust"}


def score(method: Method, problem: Problem) -> float:
    points = problem.points
    if points.shape[1] == 1:  # Lumbermark and Genie need two columns
        points = np.pad(points, ((0, 0), (0, 1)))
    scored = problem.labels > 0
    labels = method(points, problem.k)
    return float(adjusted_rand_score(problem.labels[scored], labels[scored]))


def compare_with_peers(batteries: Batteries) -> None:
    missing = [name for name, module in OPTIONAL.items() if not find_spec(module)]
    if missing:
        print(f"\nNot installed, so left out: {', '.join(missing)}.")
    methods = {name: method for name, method in METHODS.items() if name not in missing}
    for title, problems in batteries.items():
        scores = pd.DataFrame(
            [[score(method, problem) for method in methods.values()] for problem in problems],
            index=[problem.name for problem in problems],
        )
        print(f"\n## {title}: ARI on {len(problems)} sets\n")
        print_header("Data", *methods)
        print_row(["**Mean**", *_with_best_in_bold(scores.mean(), digits=3)])
        for name, row in scores.groupby(level=0, sort=False).mean().iterrows():
            print_row([str(name), *_with_best_in_bold(row, digits=2)])


def _with_best_in_bold(scores: pd.Series, digits: int) -> list[str]:
    rounded = scores.round(digits) + 0.0  # no −0.00
    return [f"**{s:.{digits}f}**" if s == rounded.max() else f"{s:.{digits}f}" for s in rounded]


def _tuned(tuning: Tuning, points: np.ndarray, k: int) -> np.ndarray:
    return fit_robust(Cloud(points), replace(DEFAULTS, n_clusters=k), tuning=tuning).labels


def ablate(batteries: Batteries) -> None:
    print("\n## Ablation: mean ARI\n")
    print_header("Without", *batteries)
    for part, tuning in ABLATIONS.items():
        method = partial(_tuned, tuning)
        means = [np.mean([score(method, p) for p in ps]) for ps in batteries.values()]
        print_row([part, *(f"{mean:.3f}" for mean in means)])


def check_suggestions(batteries: Batteries) -> None:
    print("\n## The suggested k\n")
    print_header("Data", "Sets", "Right", "Called clear", "Right when clear")
    for title, problems in batteries.items():
        suggestions = [suggest_clusters(Cloud(problem.points)) for problem in problems]
        right = np.equal([s.n_clusters for s in suggestions], [p.k for p in problems])
        clear = np.array([s.clear for s in suggestions])
        shares = [f"{x.mean():.0%}" if len(x) else "–" for x in (right, clear, right[clear])]
        print_row([title, str(len(problems)), *shares])
    alarms = [suggest_clusters(Cloud(points)).clear for points in quality_sets.pure_noise()]
    print_row(["Pure noise", str(len(alarms)), "–", f"{np.mean(alarms):.0%}", "–"])


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", nargs="?", type=Path, metavar="FOLDER")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    arguments = parser.parse_args()
    batteries = {
        "Generated": quality_sets.generated(),
        "Examples": quality_sets.examples(),
        "Whole numbers": quality_sets.in_whole_numbers(),
    }
    if arguments.folder:
        try:
            public = quality_sets.from_folder(arguments.folder)
        except (OSError, ValueError) as error:
            parser.error(str(error))
        if not public:
            parser.error(f"{arguments.folder} holds no NAME.data.gz files")
        batteries = {"Public": public, **batteries}
    warnings.simplefilter("ignore")  # the peers warn of disconnected graphs and the like
    for part, run in zip(PARTS, (compare_with_peers, ablate, check_suggestions), strict=True):
        if part in arguments.only:
            run(batteries)


if __name__ == "__main__":
    main()
