"""Speed and memory of both estimators beside their peers, as Markdown tables.

    python benchmarks/speed.py [--only small medium large fashion] [--fashion FOLDER]

Each method runs in a fresh process: one fit to warm it up, then the timed fits. The time is their
median, and the memory is the whole process's peak. `pip install fast_hdbscan genieclust` adds the
optional peers.
"""

import argparse
import gzip
import multiprocessing
import platform
import statistics
import sys
import time
import warnings
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
from sklearn.datasets import make_moons
from sklearn.metrics import adjusted_rand_score

from tarc.core.numerics.compiled import SMALL, thread_count

OURS = ("TARC", "RobustTARC")
SPECTRAL, HDBSCAN, GENIE, KMEANS = "Spectral", "fast_hdbscan", "Genie", "K-means"
MOONS_NOISE = 0.05
WARM_UP_POINTS = SMALL + 1_000  # enough to reach the compiled code


@dataclass(frozen=True)
class Method:
    module: str
    estimator: str
    arguments: Callable[[int, int], dict[str, Any]] = lambda n, k: {"n_clusters": k}


METHODS = {
    **{name: Method("tarc", name) for name in OURS},
    SPECTRAL: Method(
        "sklearn.cluster",
        "SpectralClustering",
        lambda n, k: {
            "n_clusters": k,
            "affinity": "nearest_neighbors",
            "n_jobs": -1 if n > SMALL else None,  # threads would slow its small fits
            "random_state": 0,
        },
    ),
    HDBSCAN: Method(
        "fast_hdbscan", "HDBSCAN", lambda n, k: {"min_samples": 15, "min_cluster_size": n // 100}
    ),
    GENIE: Method("genieclust", "Genie"),
    KMEANS: Method(
        "sklearn.cluster", "KMeans", lambda n, k: {"n_clusters": k, "n_init": 10, "random_state": 0}
    ),
}


@dataclass(frozen=True)
class Result:
    seconds: float
    ari: float
    gigabytes: float


Results = dict[str, Result]
"""By method; peers that are not installed are left out."""


@dataclass(frozen=True)
class Target:
    text: str
    values: Sequence[float | None]
    """One for each of OURS; None if a peer is missing."""
    bound: float | None = None
    at_least: bool = False

    def row(self) -> list[str]:
        target = "none" if self.bound is None else f"{'≥' if self.at_least else '≤'} {self.bound:g}"
        return [self.text, target, *map(self._verdict, self.values)]

    def _verdict(self, value: float | None) -> str:
        if value is None:
            return "peer missing"
        if self.bound is None:
            return f"{value:.3g}"
        met = value >= self.bound if self.at_least else value <= self.bound
        return f"{value:.3g}, {'met' if met else '**missed**'}"


def idx_file(folder: Path, name: str) -> Path:
    for path in folder / name, folder / f"{name}.gz":
        if path.is_file():
            return path
    raise FileNotFoundError(f"{folder} has no {name} or {name}.gz.")


def fashion_files(folder: Path) -> tuple[Path, Path]:
    return idx_file(folder, "t10k-images-idx3-ubyte"), idx_file(folder, "t10k-labels-idx1-ubyte")


def load(source: int | Path) -> tuple[np.ndarray, np.ndarray]:
    """That many points on two moons, or the Fashion-MNIST test images in that folder."""
    if isinstance(source, int):
        return make_moons(source, noise=MOONS_NOISE, random_state=0)
    images, labels = (
        gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        for path in fashion_files(source)
    )
    pixels = np.frombuffer(images, np.uint8, offset=16).reshape(-1, 28 * 28)
    return pixels / 255, np.frombuffer(labels, np.uint8, offset=8)


def peak_gigabytes() -> float:
    if sys.platform == "win32":
        return import_module("psutil").Process().memory_info().peak_wset / 1e9
    resource = import_module("resource")
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e9


def measure(name: str, source: int | Path, repeats: int) -> Result:
    warnings.simplefilter("ignore")
    method, (points, truth) = METHODS[name], load(source)
    estimator, k = getattr(import_module(method.module), method.estimator), len(np.unique(truth))

    def fit(rows: np.ndarray) -> np.ndarray:
        return estimator(**method.arguments(len(rows), k)).fit_predict(rows)

    fit(points[:WARM_UP_POINTS])
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        labels = fit(points)
        seconds.append(time.perf_counter() - start)
    gigabytes = peak_gigabytes()
    return Result(statistics.median(seconds), adjusted_rand_score(truth, labels), gigabytes)


def compare(title: str, source: int | Path, peers: Sequence[str], repeats: int) -> Results:
    print(f"\n## {title}\n")
    print_header(["Method", "Seconds", "ARI", "Peak GB"])
    results: Results = {}
    for name in *OURS, *peers:
        if find_spec(METHODS[name].module) is None:
            print_row([name, f"missing: pip install {METHODS[name].module}", "", ""])
            continue
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
            result = results[name] = fresh.submit(measure, name, source, repeats).result()
        print_row([name, f"{result.seconds:.3g}", f"{result.ari:.3f}", f"{result.gigabytes:.2f}"])
    return results


def ratios(results: Results, peer: str) -> list[float | None]:
    if peer not in results:
        return [None] * len(OURS)
    return [results[name].seconds / results[peer].seconds for name in OURS]


def small_targets(repeats: int) -> list[Target]:
    results = compare("160 points on two moons", 160, [SPECTRAL], 50 * repeats)
    return [Target("160 points: time ÷ spectral", ratios(results, SPECTRAL), 1)]


def medium_targets(results: Results) -> list[Target]:
    return [
        Target("100,000 points: time ÷ spectral", ratios(results, SPECTRAL), 1),
        Target("100,000 points: time ÷ Genie", ratios(results, GENIE)),
        Target("100,000 points: ARI", [results[name].ari for name in OURS], 0.99, at_least=True),
    ]


def large_targets(medium: Results, repeats: int) -> list[Target]:
    results = compare("1,000,000 points on two moons", 1_000_000, [HDBSCAN, GENIE], repeats)
    growth = [results[name].seconds / medium[name].seconds for name in OURS]
    return [
        Target("1,000,000 points: time ÷ fast_hdbscan", ratios(results, HDBSCAN), 0.5),
        Target("1,000,000 points: time ÷ Genie", ratios(results, GENIE)),
        Target("1,000,000 points: ARI", [results[name].ari for name in OURS], 0.99, at_least=True),
        Target("1,000,000 points: peak GB", [results[name].gigabytes for name in OURS], 2),
        Target("Time at 1,000,000 ÷ time at 100,000", growth, 15),
    ]


def fashion_targets(folder: Path) -> list[Target]:
    results = compare("10,000 Fashion-MNIST images, k = 10", folder, [SPECTRAL, GENIE, KMEANS], 1)
    return [
        Target(f"Fashion-MNIST: time ÷ {peer}", ratios(results, peer)) for peer in (GENIE, KMEANS)
    ]


def print_row(cells: Iterable[str]) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def print_header(cells: Sequence[str]) -> None:
    print_row(cells)
    print_row("---" for _ in cells)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument(
        "--only",
        nargs="+",
        choices=["small", "medium", "large", "fashion"],
        help="160 points; 100,000; 1,000,000 as well as 100,000; or the images",
    )
    parser.add_argument("--fashion", type=Path, metavar="FOLDER", help="holds the t10k idx files")
    parser.add_argument("--repeats", type=int, default=3, help="timed fits of the larger moons")
    arguments = parser.parse_args()
    if arguments.repeats < 1:
        parser.error("--repeats must be at least 1")
    if arguments.fashion:
        try:
            fashion_files(arguments.fashion)
        except FileNotFoundError as error:
            parser.error(str(error))
    elif "fashion" in (arguments.only or ()):
        parser.error("--only fashion needs --fashion FOLDER")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    parts, repeats = set(arguments.only or ["small", "large", "fashion"]), arguments.repeats
    machine = f"{platform.system()} {platform.machine()}, threads: {thread_count()}"
    print(f"# Speed and memory\n\n{machine}, Python {platform.python_version()}.")
    targets = small_targets(repeats) if "small" in parts else []
    if parts & {"medium", "large"}:
        medium = compare("100,000 points on two moons", 100_000, [SPECTRAL, GENIE], repeats)
        targets += medium_targets(medium)
        if "large" in parts:
            targets += large_targets(medium, repeats)
    if "fashion" in parts and arguments.fashion:
        targets += fashion_targets(arguments.fashion)
    elif "fashion" in parts:
        print("\nFashion-MNIST was not run: it needs --fashion FOLDER.")
    print("\n## Targets\n")
    print_header(["Measure", "Target", *OURS])
    for target in targets:
        print_row(target.row())


if __name__ == "__main__":
    main()
