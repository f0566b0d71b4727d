import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from tarc.dataset import DataSet
from tarc.examples.catalogue import EXAMPLES, MIN_POINTS, load_example, make_example
from tarc.examples.real import with_noise


@pytest.mark.parametrize("key", EXAMPLES)
@pytest.mark.parametrize("n", [MIN_POINTS, 101])
def test_an_example_has_the_size_asked_for_and_follows_its_seed(key, n):
    data = make_example(key, n=n, seed=1)
    assert data.points.shape == (n, len(data.feature_names))
    assert data.digest == make_example(key, n=n, seed=1).digest
    assert data.digest != make_example(key, n=n, seed=2).digest
    assert data.truth is None or data.truth.max() < len(data.class_names)


@pytest.mark.parametrize("key", EXAMPLES)
def test_sigma_stretches_one_sample(key):
    clean, noisy, noisier = (make_example(key, sigma=sigma).points for sigma in (0, 0.01, 0.02))
    assert not np.array_equal(clean, noisy)
    assert_allclose(noisier - clean, 2 * (noisy - clean), atol=1e-12)


def test_moons_have_the_papers_centroids():
    data = make_example("moons", n=20_000, sigma=0)
    centroids = [data.points[data.truth == moon].mean(axis=0) for moon in (0, 1)]
    assert_allclose(centroids, [(0.3, 0.6), (0.7, 0.3)], atol=1e-4)


def test_fashion_draws_fifty_different_images_a_class():
    data = make_example("fashion")
    assert_array_equal(np.bincount(data.truth), [50, 50, 50])
    assert len(np.unique(data.points, axis=0)) == 150
    assert (data.points.min(), data.points.max()) == (0, 1)


def test_a_size_out_of_range_is_named():
    with pytest.raises(ValueError, match="Iris has from 20 to 150 points"):
        make_example("iris", n=151)


def test_noise_keeps_the_names_and_drops_the_given_distances():
    data = DataSet("", np.eye(2), ("x", "y"), row_names=("a", "b"), distances=1 - np.eye(2))
    noisy = with_noise(data, 0.1, np.random.default_rng(0))
    assert (noisy.row_names, noisy.distances) == (("a", "b"), None)
    assert with_noise(data, 0, np.random.default_rng(0)).distances is data.distances


@pytest.mark.parametrize("n", [160, 101])
def test_the_two_sets_defaults_give_the_papers_points(n):
    centres = np.repeat([0.3, 0.7], [n // 2, n - n // 2])[:, None]
    expected = centres + 0.05 * np.random.default_rng(55).standard_normal((n, 2))
    assert_array_equal(load_example("two_sets", n=n)[0], expected)


def test_the_two_sets_layout():
    X, truth = load_example("two_sets", n=200, sigma=0, separation=1, imbalance=3, outliers=0.2)
    assert_array_equal(np.bincount(truth + 1), [40, 40, 120])
    assert (X[truth == 0] == 0).all() and (X[truth == 1] == 1).all()
    assert -1 <= X.min() < -0.8 < 1.8 < X.max() <= 2


def test_the_most_extreme_layout_keeps_both_sets():
    _, truth = load_example("two_sets", n=MIN_POINTS, imbalance=1_000, outliers=0.9)
    assert_array_equal(np.bincount(truth + 1), [18, 1, 1])


def test_separation_slides_the_inner_ring():
    (nested, truth), (moved, _) = load_example("rings"), load_example("rings", separation=0.1)
    assert_allclose(moved - nested, np.outer(truth == 0, [0.1, 0]), atol=1e-15)


@pytest.mark.parametrize(
    ("name", "layout", "message"),
    [
        ("moons", {"outliers": 0.1}, "no setting 'outliers'.*Two sets"),
        ("two_sets", {"outliers": 5}, "from 0 to 0.9, not 5"),
        ("two_sets", {"imbalance": np.nan}, "from 1 to 1000"),
        ("two_sets", {"separation": "far"}, "must be a number"),
    ],
)
def test_a_bad_layout_is_named(name, layout, message):
    with pytest.raises(ValueError, match=message):
        load_example(name, **layout)
