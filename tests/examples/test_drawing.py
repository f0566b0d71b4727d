import numpy as np
import pytest
from scipy.cluster.hierarchy import linkage

from tarc.examples.drawing import BRIDGE, Drawing, inside, two_islands

ELL = np.array([[0, 0], [1, 0], [1, 0.4], [0.4, 0.4], [0.4, 1], [0, 1]])


@pytest.mark.parametrize("outline", [ELL, ELL[::-1], np.vstack([ELL, ELL])])
def test_inside_a_concave_outline_either_way_round(outline):
    points = np.random.default_rng(0).uniform(-0.2, 1.2, (500, 2))
    expected = ((points > 0) & (points < 1)).all(axis=1) & (points < 0.4).any(axis=1)
    assert (inside(points, outline) == expected).all()


def test_fill_erase_and_undo():
    filled = Drawing().filled(ELL, 0.05)
    assert len(filled.points) == 256  # one for each cell of side 0.05
    erased = filled.erased(np.array([[0.4, -1], [2, -1], [2, 2], [0.4, 2]]))
    assert len(erased.points) == 160
    assert erased.undone().points is filled.points
    assert len(erased.undone().undone().undone().points) == 0


def test_a_bridge_shortens_the_longest_bar():
    islands = two_islands(0.045)
    assert linkage(islands.points, "single")[-1, 2] > 0.35
    assert linkage(islands.filled(BRIDGE, 0.045).points, "single")[-1, 2] < 0.1


def test_too_many_points_are_refused():
    with pytest.raises(ValueError, match="at most 5,000"):
        Drawing().filled(ELL, 0.01)
