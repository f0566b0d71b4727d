"""Clustering quality of both estimators beside their peers, as Markdown tables.

    python -m benchmarks.quality [FOLDER ...] [--only PART ...] [--batteries NAME ...] [--cache DIR]

Each FOLDER is a battery of NAME.data.gz and NAME.labels0.gz files, as in Gagolewski's
clustering-data-v1. The score is the adjusted Rand index (ARI) over the points that are not noise,
on raw features. `pip install lumbermark genieclust umap-learn` adds three peers. UMAP takes seconds
a set, so it runs on the folders alone.
"""

import argparse
import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import joblib
import numpy as np
import pandas as pd
from scipy.optimize import linear_sum_assignment
from sklearn.cluster import AgglomerativeClustering
from sklearn.decomposition import PCA
from sklearn.metrics import adjusted_rand_score, roc_auc_score
from sklearn.metrics.cluster import contingency_matrix
from sklearn.neighbors import LocalOutlierFactor

from benchmarks import quality_sets
from benchmarks.ablation import ABLATIONS
from benchmarks.quality_sets import Problem
from benchmarks.speed import print_header, print_row
from tarc import TARC, RobustTARC
from tarc.core.cloud import Cloud
from tarc.core.solvers.robust.descent import DEFAULTS, fit_robust
from tarc.core.solvers.robust.suggestion import suggest_clusters
from tarc.core.tuning import TUNING, Tuning
from tarc.experiments import baselines

Batteries = dict[str, list[Problem]]
PeerLabels = Callable[[str, np.ndarray, int], np.ndarray]


def _umap_then_kmeans(points: np.ndarray, k: int) -> np.ndarray:
    if points.shape[1] > 50:
        points = PCA(min(50, len(points)), random_state=0).fit_transform(points)
    umap = import_module("umap").UMAP(n_components=5, min_dist=0, random_state=0)
    return baselines.kmeans(umap.fit_transform(points), k, seed=0)


PEERS: dict[str, Callable[[np.ndarray, int], np.ndarray]] = {
    "Lumbermark": lambda X, k: import_module("lumbermark").Lumbermark(n_clusters=k).fit_predict(X),
    "Genie": lambda X, k: import_module("genieclust").Genie(n_clusters=k).fit_predict(X),
    "UMAP": _umap_then_kmeans,
    "Spectral": partial(baselines.spectral, seed=0),
    "HDBSCAN": partial(baselines.hdbscan, seed=0),
    "Ward": lambda X, k: AgglomerativeClustering(k).fit_predict(X),
    "Mixture": partial(baselines.gaussian_mixture, seed=0),
    "K-means": partial(baselines.kmeans, seed=0),
    "TARC": lambda X, k: TARC(k).fit_predict(X),
}
OPTIONAL = {"Lumbermark": "lumbermark", "Genie": "genieclust", "UMAP": "umap"}


def peer_labels(name: str, points: np.ndarray, k: int) -> np.ndarray:
    # Lumbermark and Genie need two columns.
    return PEERS[name](np.pad(points, ((0, 0), (0, int(points.shape[1] == 1)))), k)


def score(problem: Problem, labels: np.ndarray) -> float:
    scored = problem.labels > 0
    return float(adjusted_rand_score(problem.labels[scored], labels[scored]))


def compare_with_peers(
    batteries: Batteries, labels_by: PeerLabels, without: Sequence[str] = ()
) -> None:
    missing = [name for name, module in OPTIONAL.items() if not find_spec(module)]
    if missing:
        print(f"\nNot installed, so left out: {', '.join(missing)}.")
    for title, problems in batteries.items():
        left_out = [*missing, *without, *(["UMAP"] if title in quality_sets.BUILT_IN else [])]
        scores = pd.DataFrame(
            [
                {"RobustTARC": score(p, RobustTARC(p.k).fit_predict(p.points))}
                | {n: score(p, labels_by(n, p.points, p.k)) for n in PEERS if n not in left_out}
                for p in problems
            ],
            index=[problem.name for problem in problems],
        )
        print(f"\n## {title}: ARI on {len(problems)} sets\n")
        print_header("Data", *scores.columns)
        print_row(["**Mean**", *_with_best_in_bold(scores.mean(), digits=3)])
        for name, row in scores.groupby(level=0, sort=False).mean().iterrows():
            print_row([str(name), *_with_best_in_bold(row, digits=2)])


def _with_best_in_bold(scores: pd.Series, digits: int) -> list[str]:
    rounded = scores.round(digits) + 0.0  # no −0.00
    return [f"**{s:.{digits}f}**" if s == rounded.max() else f"{s:.{digits}f}" for s in rounded]


def _fitted(cloud: Cloud, k: int, tuning: Tuning = TUNING) -> np.ndarray:
    return fit_robust(cloud, replace(DEFAULTS, n_clusters=k), tuning=tuning).labels


def ablate(batteries: Batteries, labels_by: PeerLabels) -> None:
    means = {}
    for title, problems in batteries.items():
        clouds = ((p, Cloud(p.points)) for p in problems)
        rows = [[score(p, _fitted(c, p.k, t)) for t in ABLATIONS.values()] for p, c in clouds]
        means[title] = np.mean(rows, axis=0)
    print("\n## Ablation: mean ARI\n")
    print_header("Without", *batteries)
    for row, part in enumerate(ABLATIONS):
        print_row([part, *(f"{column[row]:.3f}" for column in means.values())])


def check_suggestions(batteries: Batteries, labels_by: PeerLabels) -> None:
    print("\n## With k unknown\n")
    print_header("Data", "ARI", "HDBSCAN's ARI", "k is right", "k is offered", "Called clear")
    for title, problems in batteries.items():
        rows = []
        for p in problems:
            found = suggest_clusters(cloud := Cloud(p.points))
            labels = _fitted(cloud, found.n_clusters), labels_by("HDBSCAN", p.points, p.k)
            right, offered = p.k == found.n_clusters, p.k in (found.n_clusters, *found.alternatives)
            rows.append([*(score(p, one) for one in labels), right, offered, found.clear])
        ours, theirs, *shares = np.mean(rows, axis=0)
        print_row([title, f"{ours:.3f}", f"{theirs:.3f}", *(f"{share:.0%}" for share in shares)])


def check_memberships(batteries: Batteries, labels_by: PeerLabels) -> None:
    """Each method's probabilities rank its own misplaced points, and its scores the noise."""
    print("\n## Probabilities and outlier scores: mean area under the ROC curve\n")
    print_header(
        "Data", "Misplaced: sets", "Ours", "HDBSCAN", "Noise: sets", "Ours", "HDBSCAN", "LOF"
    )
    for title, problems in batteries.items():
        misplaced, noise = [], []
        for p in problems:
            ours, theirs = RobustTARC(p.k).fit(p.points), baselines.fitted_hdbscan(p.points)
            misplaced.append([_ranking_of_misplaced(p, model) for model in (ours, theirs)])
            if not p.labels.all():
                lof = LocalOutlierFactor().fit(p.points).negative_outlier_factor_
                scores = ours.outlier_scores_, -theirs.probabilities_, -lof
                noise.append([roc_auc_score(p.labels == 0, one) for one in scores])
        both = [pair for pair in misplaced if np.isfinite(pair).all()]
        print_row([title, *_counted_means(both, 2), *_counted_means(noise, 3)])


def _ranking_of_misplaced(problem: Problem, model: RobustTARC) -> float:
    """Among the rows that have a class and were given a cluster; NaN with too few of a kind."""
    rows = (problem.labels > 0) & (model.labels_ >= 0)
    if not rows.any():
        return np.nan
    truth, labels = (
        np.unique(a[rows], return_inverse=True)[1] for a in (problem.labels, model.labels_)
    )
    clusters, classes = linear_sum_assignment(contingency_matrix(labels, truth), maximize=True)
    match = np.full(labels.max() + 1, -1)
    match[clusters] = classes
    wrong = match[labels] != truth
    if min(wrong.sum(), (~wrong).sum()) < 5:
        return np.nan
    return float(roc_auc_score(wrong, -model.probabilities_[rows]))


def _counted_means(rows: list[list[float]], width: int) -> list[str]:
    return [str(len(rows)), *([f"{m:.3f}" for m in np.mean(rows, axis=0)] if rows else "–" * width)]


PARTS: dict[str, Callable[[Batteries, PeerLabels], None]] = {
    "peers": compare_with_peers,
    "auto": check_suggestions,
    "memberships": check_memberships,
    "ablation": ablate,
}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    built_in = list(quality_sets.BUILT_IN)
    parser.add_argument("folders", nargs="*", type=Path, metavar="FOLDER")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--batteries", nargs="*", choices=built_in, default=built_in)
    parser.add_argument("--without", nargs="+", choices=PEERS, default=[], help="peers to skip")
    parser.add_argument("--cache", type=Path, metavar="DIR", help="keeps the peers' labels")
    arguments = parser.parse_args()
    batteries = {}
    for folder in arguments.folders:
        try:
            batteries[str(folder)] = quality_sets.from_folder(folder)
        except (OSError, ValueError) as error:
            parser.error(str(error))
        if not batteries[str(folder)]:
            parser.error(f"{folder} holds no NAME.data.gz files")
    batteries |= {name: quality_sets.BUILT_IN[name]() for name in arguments.batteries}
    warnings.simplefilter("ignore")  # the peers warn of disconnected graphs and the like
    labels_by = joblib.Memory(arguments.cache, verbose=0).cache(peer_labels)
    parts = PARTS | {"peers": partial(compare_with_peers, without=arguments.without)}
    for part in arguments.only:
        parts[part](batteries, labels_by)


if __name__ == "__main__":
    main()
