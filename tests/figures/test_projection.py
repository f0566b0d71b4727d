import numpy as np
import pytest

from tarc.dataset import DataSet
from tarc.figures.projection import project

pytestmark = pytest.mark.filterwarnings("ignore::sklearn.exceptions.ConvergenceWarning")


def test_projection_says_what_it_leaves_out():
    flat = np.random.default_rng(0).normal(size=(6_000, 2)) @ np.eye(2, 5)
    projection = project(DataSet("flat", flat, tuple("abcde")))
    assert projection.coordinates.shape == (5_000, 2)
    assert "5,000 of the 6,000" in projection.note
    assert "5 dimensions, keeping 100%" in projection.note
