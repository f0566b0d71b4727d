import json
from dataclasses import replace

import numpy as np
import pytest
from scipy.cluster.hierarchy import cophenet, linkage
from scipy.spatial.distance import pdist, squareform

from tarc.dataset import DataSet
from tarc.examples.catalogue import make_example
from tarc.figures.players.filtration import MOST_POINTS, filtration_of, sample_of
from tarc.figures.players.filtration_scene import filtration_scene


def table(points):
    points = np.asarray(points, dtype=float)
    return DataSet("table", points, tuple(f"c{i}" for i in range(points.shape[1])))


def test_three_points_on_a_line_by_hand():
    filtration = filtration_of(table([[0], [1], [5]]))
    assert filtration.ends[filtration.ranking] == pytest.approx([np.inf, 4, 1])
    assert filtration.similarities[filtration.ranking[1:]] == pytest.approx([0, 0.75])
    assert filtration.rows[filtration.ranking[1]] == 2
    assert filtration.axis_names == ("c0",)
    assert not filtration.coordinates[:, 1].any()


@pytest.mark.parametrize("seed", range(4))
def test_blocks_and_edges_agree_with_single_linkage(seed):
    points = np.random.default_rng(seed).normal(size=(40, 1 + seed)).round(1)  # with ties
    filtration = filtration_of(table(points))
    points = points[filtration.rows]
    merged_at = squareform(cophenet(linkage(points, "single")))
    covered = np.eye(40, dtype=int)
    for bar in range(1, 40):
        block = slice(bar, filtration.stops[bar]), slice(filtration.starts[bar], bar)
        assert merged_at[block] == pytest.approx(filtration.ends[bar])
        assert 1 - merged_at[block] / merged_at.max() == pytest.approx(filtration.similarities[bar])
        covered[block] += 1
    assert np.array_equal(covered, np.tri(40))
    lengths = np.linalg.norm(points - points[filtration.towards], axis=1)
    assert lengths[1:] == pytest.approx(filtration.ends[filtration.hops[1:]])
    assert sorted(filtration.hops) == list(range(40))


def test_the_longest_bars_take_their_classes_colours():
    for seed in range(4):
        data = make_example("moons", seed=seed)
        filtration = filtration_of(data)
        longest = filtration.ranking[:2]
        assert np.array_equal(filtration.colours[longest], data.truth[filtration.rows[longest]])
        assert len(set(filtration.colours)) == len(data.points)


def test_sampling_and_projection_are_stated():
    assert filtration_of(make_example("moons")).note == ""
    assert "Projected from 3 dimensions" in filtration_of(make_example("chain_link")).note
    assert "Projected from 13 dimensions" in filtration_of(make_example("wine")).note
    large = filtration_of(make_example("moons", n=3_000))
    assert len(set(large.rows)) == MOST_POINTS
    assert "sample of 1,000 of the 3,000 points" in large.note


@pytest.mark.parametrize("points", [[[1, 2]], [[1, 2]] * 5])
def test_coinciding_points_are_refused(points):
    with pytest.raises(ValueError, match="all coincide"):
        filtration_of(table(points))


@pytest.mark.parametrize("scale", [1e-200, 1, 1e200])
def test_a_scene_is_finite_and_to_scale_in_any_unit(scale):
    points = np.random.default_rng(0).random((20, 2))
    scene = filtration_scene(filtration_of(table(scale * points)))
    scene = json.loads(json.dumps(scene, allow_nan=False))
    in_order = points[np.array(scene["numbers"]) - 1]
    assert pdist(scene["points"]) * scene["unit"] / scale == pytest.approx(
        pdist(in_order), abs=1e-3
    )


def test_only_data_with_structure_gets_its_gap_marked():
    moons, noise = (filtration_scene(filtration_of(make_example(n))) for n in ("moons", "noise"))
    assert moons["gap"]
    assert not moons["note"]
    assert noise["gap"] is None
    assert "No groups stand out" in noise["note"]


def test_a_sample_keeps_its_rows_names_and_drops_the_distances():
    points = np.random.default_rng(0).random((MOST_POINTS + 50, 2))
    names = tuple(f"row {row}" for row in range(len(points)))
    data = replace(table(points), row_names=names, distances=squareform(pdist(points)))
    assert sample_of(data)[1].distances is None
    filtration = filtration_of(data)
    assert filtration.names == [names[row] for row in filtration.rows]
    assert "only approximate" in filtration.note
