import numpy as np
import pytest

from tarc.experiments.run import run_settings
from tarc.settings import Settings

pytestmark = pytest.mark.filterwarnings("ignore::sklearn.exceptions.ConvergenceWarning")


@pytest.mark.parametrize(
    ("key", "before", "after", "gain"),
    [
        ("rings", {}, {"method": "robust"}, 0.4),
        ("spirals", {"lambda_mu": 1.0}, {}, 0.3),
        ("two_sets", {"sigma": 0.2, "lambda_mu": 0.003}, {"sigma": 0.2}, 0.1),
        ("interlocked", {"prior": "euclidean"}, {}, 0.2),
        *(
            (key, {}, {"method": "robust"}, 0.05)
            for key in ("uneven_blobs", "moons_far_point", "moons_outliers", "wine", "digits")
        ),
    ],
)
def test_what_a_hint_suggests_makes_a_difference(key, before, after, gain):
    def accuracy(changes):
        runs = map(run_settings, Settings().changed(data=key, **changes).over_seeds(5))
        return np.mean([run.accuracy for run in runs])

    assert accuracy(after) > accuracy(before) + gain
