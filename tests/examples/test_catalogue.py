import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from tarc.dataset import DataSet
from tarc.examples.catalogue import EXAMPLES, MIN_POINTS, make_example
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
