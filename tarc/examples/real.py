"""Real data sets that ship with the project or with scikit-learn."""

import csv
from dataclasses import replace
from functools import cache
from importlib.resources import files

import numpy as np
from sklearn import datasets

from tarc.dataset import DataSet

FASHION_CLASSES = ("Trouser", "Sneaker", "Bag")


@cache
def _fashion_images() -> np.ndarray:
    """(3, 1000, 784) uint8: the test split's images of each class."""
    with (files("tarc.examples") / "fashion_mnist" / "images.npz").open("rb") as file:
        return np.load(file)["images"]


def fashion(n: int, rng: np.random.Generator) -> DataSet:
    """n images drawn evenly from the three classes, with pixels in [0, 1]."""
    images = _fashion_images()
    truth = np.arange(n) * len(images) // n
    chosen = [
        of_class[rng.permutation(len(of_class))[:count]]
        for of_class, count in zip(images, np.bincount(truth), strict=True)
    ]
    return DataSet("", np.vstack(chosen) / 255, _pixels(784), truth, FASHION_CLASSES, (28, 28))


def iris(n: int, rng: np.random.Generator) -> DataSet:
    return _subset(_bundled("iris"), n, rng)


def wine(n: int, rng: np.random.Generator) -> DataSet:
    """Standardised, because its columns' spreads differ a thousandfold."""
    data = _bundled("wine")
    points = (data.points - data.points.mean(axis=0)) / data.points.std(axis=0)
    cultivars = ("Cultivar 1", "Cultivar 2", "Cultivar 3")
    return _subset(replace(data, points=points, class_names=cultivars), n, rng)


def digits(n: int, rng: np.random.Generator) -> DataSet:
    data = _bundled("digits")
    return _subset(replace(data, points=data.points / 16, image_shape=(8, 8)), n, rng)


def fertility(n: int, rng: np.random.Generator) -> DataSet:
    """Births per woman in each country, in every tenth year."""
    text = (files("tarc.examples") / "fertility" / "births.csv").read_text(encoding="utf-8")
    (_, *years), *rows = csv.reader(text.splitlines())
    points = np.array([values for _, *values in rows], dtype=float)
    features = tuple(f"fertility in {year}" for year in years)
    return _subset(DataSet("", points, features, row_names=[row[0] for row in rows]), n, rng)


def with_noise(data: DataSet, sigma: float, rng: np.random.Generator) -> DataSet:
    """Add Gaussian noise of σ times the columns' typical spread, so that σ needs no unit."""
    if sigma == 0:
        return data
    spread = np.sqrt(data.points.var(axis=0).mean())
    noise = sigma * spread * rng.standard_normal(data.points.shape)
    # Given distances would hide the noise from the fit.
    return replace(data, points=data.points + noise, distances=None)


@cache
def _bundled(name: str) -> DataSet:
    bunch = getattr(datasets, f"load_{name}")()
    names = tuple(map(str, bunch.target_names))
    return DataSet("", bunch.data, tuple(bunch.feature_names), bunch.target, names)


def _subset(data: DataSet, n: int, rng: np.random.Generator) -> DataSet:
    rows = np.sort(rng.permutation(len(data.points))[:n])
    truth = None if data.truth is None else data.truth[rows]
    names = data.row_names and tuple(data.row_names[row] for row in rows)
    return replace(data, points=data.points[rows], truth=truth, row_names=names)


def _pixels(count: int) -> tuple[str, ...]:
    return tuple(f"pixel_{index}" for index in range(count))
