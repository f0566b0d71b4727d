import numpy as np
import pytest

from tarc import load_example
from tarc.core.cloud import Cloud
from tarc.core.structure import has_structure, valley_depths


@pytest.mark.parametrize("shape", [(30, 2), (160, 1), (160, 2), (120, 6), (60, 100)])
@pytest.mark.parametrize("noise", ["random", "standard_normal", "ratings"])
def test_noise_seldom_passes(shape, noise):
    rng = np.random.default_rng(7)
    draw = (lambda size: rng.integers(1, 6, size)) if noise == "ratings" else getattr(rng, noise)
    assert sum(has_structure(Cloud(draw(shape).astype(float))) for _ in range(100)) <= 5


@pytest.mark.parametrize(
    "key", ["moons", "two_sets", "spirals", "eights", "rings", "bridge", "moons_outliers", "wine"]
)
def test_real_groups_pass_on_every_seed(key):
    assert all(has_structure(Cloud(load_example(key, seed=seed)[0])) for seed in range(5))


def test_two_gaussians_among_columns_of_noise():
    points = np.random.default_rng(0).standard_normal((3_000, 20))
    assert not has_structure(Cloud(points))
    points[::2] += 4.5 / np.sqrt(20)
    assert has_structure(Cloud(points))


def test_one_far_point_is_no_group():
    points = np.vstack([np.random.default_rng(0).standard_normal((200, 2)), [50, 50]])
    assert not has_structure(Cloud(points))


def test_depth_by_hand():
    # Each pair has core 1, and they meet at 9: the lesser side holds 2 log 9.
    depths = valley_depths(np.array([[0.0], [1], [10], [11]]))
    assert depths[0] == pytest.approx(np.sqrt(2 * np.log(9)))


@pytest.mark.parametrize("rows", [np.zeros((50, 2)), np.eye(2), np.arange(40.0)[:, None]])
def test_degenerate_data_has_none(rows):
    assert not has_structure(Cloud(rows))
