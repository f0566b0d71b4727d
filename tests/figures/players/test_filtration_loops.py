import json
import sys
from collections import Counter

import numpy as np
import pytest

from tarc.core.cloud import Cloud
from tarc.core.holes.search import holes_of
from tarc.examples.catalogue import make_example
from tarc.figures.players.filtration_loops import loops_scene
from tests.figures.players.test_filtration import table

gudhi = pytest.importorskip("gudhi")

TURNS = np.linspace(0, 2 * np.pi, 60, endpoint=False)
RING = np.column_stack([np.cos(TURNS), np.sin(TURNS)])


def gudhi_counts(points, epsilon):
    """Edges, triangles, groups and loops of the alpha complex whose balls are ε across."""
    tree = gudhi.AlphaComplex(points=points).create_simplex_tree()
    tree.prune_above_filtration((epsilon / 2) ** 2)
    sizes = Counter(len(simplex) for simplex, _ in tree.get_simplices())
    tree.compute_persistence(persistence_dim_max=True)
    return sizes[2], sizes[3], *[*tree.betti_numbers(), 0][:2]


def points_in(scene, data):
    return data.points[[int(name.split()[1]) - 1 for name in scene["names"]]]


def counts(scene, share):
    passed = {name: sum(at <= share for at in ats) for name, ats in scene["entries"].items()}
    loops = sum(loop["birth"] <= share < loop["death"] for loop in scene["loops"])
    assert loops == passed["edges"] - passed["merges"] - passed["fills"]
    return passed["edges"], passed["triangles"], len(scene["points"]) - passed["merges"], loops


def lives(scene, real=False):
    loops = [loop for loop in scene["loops"] if loop["colour"] or not real]
    return scene["unit"] * np.array([[loop["birth"], loop["death"]] for loop in loops])


@pytest.mark.parametrize("name", ["eights", "moons_outliers", "noise", "chain_link"])
def test_counts_agree_with_gudhi(name):
    data = make_example(name)
    scene = loops_scene(data)
    for share in 0, 0.1, 0.2, 0.35, 0.6, 0.9, 1.1:
        assert counts(scene, share) == gudhi_counts(points_in(scene, data), share * scene["unit"])


def test_the_real_loops_are_those_of_the_prior():
    data = make_example("eights")
    holes, scene = holes_of(Cloud(data.points), 1), loops_scene(data)
    assert lives(scene, real=True) == pytest.approx(holes.bars[holes.real], rel=1e-5)
    assert "the 4 in colour stand out as real" in scene["note"]


@pytest.mark.parametrize("radius", [1e-200, 3, 1e200])
def test_a_ring_is_born_at_its_spacing_and_dies_at_its_diameter(radius):
    scene = json.loads(json.dumps(loops_scene(table(radius * RING)), allow_nan=False))
    assert lives(scene) / radius == pytest.approx(np.array([[2 * np.sin(np.pi / 60), 2]]))


def test_a_loop_in_space_is_a_closed_path_at_its_birth():
    scene = loops_scene(make_example("chain_link"))
    entry = dict(zip(scene["edges"], scene["entries"]["edges"], strict=True))
    assert len(lives(scene, real=True)) == 2
    for loop in scene["loops"]:
        assert max(entry[edge] for edge in loop["cycle"]) == loop["birth"]
        assert min(Counter(np.ravel(loop["cycle"])).values()) >= 2


@pytest.mark.slow
def test_noise_rarely_has_a_real_loop():
    assert "none stands out as real" in loops_scene(make_example("noise"))["note"]
    rng = np.random.default_rng(0)
    draws = [(draw, d) for draw in (rng.random, rng.standard_normal) for d in (2, 3, 10)] * 10
    fooled = [len(lives(loops_scene(table(draw((160, d)))), real=True)) > 0 for draw, d in draws]
    assert np.mean(fooled) <= 0.05


def test_a_grid_with_duplicates_by_hand():
    grid = 0.1 * np.indices((5, 4)).reshape(2, -1).T
    scene = loops_scene(table(np.vstack([grid, grid[:7]])))
    assert lives(scene) == pytest.approx(np.tile([0.1, 0.1 * 2**0.5], (12, 1)))
    assert counts(scene, scene["loops"][0]["birth"]) == (31, 0, 1, 12)
    assert counts(scene, 1) == (43, 24, 1, 0)
    assert "coincide count as one" in scene["note"]


@pytest.mark.parametrize("direction", [[1], [1, 2], [1, 2, 3, 4]])
@pytest.mark.parametrize("count", [2, 9])
def test_a_line_has_no_loops(direction, count):
    scene = loops_scene(table(np.outer(np.arange(count), direction)))
    assert counts(scene, 1) == (count - 1, 0, 1, 0)
    assert scene["unit"] == pytest.approx(np.linalg.norm(direction))
    assert np.shape(scene["points"]) == (count, 2)
    assert "no loops" in scene["note"]


def test_what_is_left_out_is_stated():
    assert "the picture's loops" in loops_scene(make_example("wine"))["note"]
    assert "stand for 3,000" in loops_scene(make_example("eights", n=3_000))["note"]
    strayed = loops_scene(table(np.vstack([RING, [0, 0]])))
    assert "1 stray point" in strayed["note"]
    assert lives(strayed)[0, 1] == pytest.approx(2)
    flat = loops_scene(table(RING @ np.linalg.qr(np.vander(np.arange(5.0), 2))[0].T))
    assert "5 columns are reduced to their main 2" in flat["note"]
    assert lives(flat)[0, 1] == pytest.approx(2)


def test_refusals_name_the_remedy(monkeypatch):
    with pytest.raises(ValueError, match="all coincide"):
        loops_scene(table([[1, 2]] * 5))
    monkeypatch.setitem(sys.modules, "gudhi", None)
    with pytest.raises(ValueError, match="pip install gudhi"):
        loops_scene(table(RING))
