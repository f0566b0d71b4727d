import numpy as np
import plotly.graph_objects as go
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from tarc.core.cloud import Cloud
from tarc.data.dataset import DataSet
from tarc.data.examples import EXAMPLES, make_example
from tarc.figures.panels import five_panels
from tarc.study import captions
from tarc.study.barcode import Barcode, Gap
from tarc.study.baselines import spherical_kmeans
from tarc.study.heat import pool, share_within
from tarc.study.methods import METHODS, run_method
from tarc.study.projection import project
from tarc.study.run import run_settings
from tarc.study.scores import agreement
from tarc.study.settings import Settings
from tarc.study.snippet import POINTS_FILE, snippet
from tarc.ui.takeaway import points_csv

pytestmark = pytest.mark.filterwarnings("ignore::sklearn.exceptions.ConvergenceWarning")

UNUSUAL = [
    {},
    {"data": "spirals", "b_update": "worst_case", "radius": 0.5, "seed": 3, "sigma": 0.2},
    {"data": "two_sets", "prior": "euclidean", "graph": "sampled", "init": "k-means", "n": 50},
    {"data": "digits", "method": "robust", "n": 120, "sigma": 0.3, "tau": 1e-9},
    {"data": "eights", "method": "literal", "n": 60},
    {"data": "chain_link", "radius": 0.0, "lambda_mu": 0.0},
    {"data": "noise", "k": 1, "n": 300},
]


def barcode_of(values, pruned=None):
    cloud = Cloud(np.array(values, dtype=float)[:, None])
    return Barcode.of(cloud.merge_tree, cloud.scale, pruned)


@pytest.mark.parametrize("changes", UNUSUAL)
def test_the_snippet_reproduces_the_run(changes):
    settings, names = Settings().changed(**changes), {}
    exec(snippet(settings), names)
    fit = run_settings(settings).fit
    assert_array_equal(names["model"].labels_, fit.labels)
    assert_array_equal(names["model"].history_.objective, fit.history.objective)


def test_the_snippet_reproduces_a_run_on_own_data(tmp_path, monkeypatch):
    data = DataSet("mine", np.random.default_rng(0).normal(size=(40, 1)), ("a",))
    settings, names = Settings().changed(data="own", method="robust", k=3), {}
    monkeypatch.chdir(tmp_path)
    (tmp_path / POINTS_FILE).write_bytes(points_csv(data.points))
    exec(snippet(settings), names)
    assert_array_equal(names["model"].labels_, run_settings(settings, data).fit.labels)


@pytest.mark.parametrize("changes", UNUSUAL)
def test_panels_are_valid_plotly_with_a_sentence(changes):
    run = run_settings(Settings().changed(**changes))
    for panel in five_panels(run, project(run.data)).values():
        assert go.Figure(panel.figure.to_dict()).data  # this validates every property
        assert panel.sentence.endswith(".")
        assert "nan" not in panel.sentence


def test_a_slider_keeps_the_sample_and_the_start():
    first = run_settings(Settings())
    second = run_settings(Settings(lambda_mu=1.0, radius=0.1, tau=1e-9))
    assert first.data.digest == second.data.digest
    assert agreement(first.fit.history.labels[0], second.fit.history.labels[0])[0] == 1
    shares = [run.fit.history.b[0] / run.fit.b_max for run in (first, second)]
    assert shares[0] == pytest.approx(shares[1])


def test_barcode_by_hand():
    barcode = barcode_of([0, 1, 3, 13, 14, 22])
    assert_allclose(barcode.deaths, [10, 8, 2, 1, 1])
    assert barcode.sizes[:3].tolist() == [3, 1, 1]
    assert barcode.largest_gap == Gap(pytest.approx(2), pytest.approx(8), 3)
    assert [barcode.gap_at(k) for k in (1, 2, 3, 7)] == pytest.approx([0, 0.2, 0.75, 0])
    assert "3 groups" in captions.describe_barcode(barcode)


def test_one_close_pair_on_a_lattice_makes_no_gap():
    gap = barcode_of([0, 0.001, 1, 2, 3.1, 4.1, 5.1, 6.1]).largest_gap
    assert (gap.groups, gap.clear) == (2, False)


def test_pruned_bars_make_no_gap():
    barcode = barcode_of([0, 1, 6, 7, 100], pruned=np.array([True, True, False, True]))
    assert barcode.largest_gap == Gap(pytest.approx(1), pytest.approx(5), 2)


@pytest.mark.parametrize("method", ["tarc", "robust"])
def test_pooling_equals_block_means(method):
    run = run_settings(Settings().changed(n=300, method=method))
    prior, order, labels = run.fit.prior, run.fit.tree.order, run.fit.labels
    S = prior.apply(np.eye(300))
    blocks = S[np.ix_(order, order)].reshape(100, 3, 100, 3).mean(axis=(1, 3))
    assert_allclose(pool(prior, order).values, 300 * blocks, atol=1e-9)
    assert share_within(prior, labels)[0] == pytest.approx(S[labels[:, None] == labels].sum() / 300)


@pytest.mark.parametrize("method", ["tarc", "robust"])
@pytest.mark.parametrize("key", ["moons", "two_sets", "spirals", "chain_link", "fashion"])
def test_the_offered_tau_makes_b_glide(key, method):
    run = run_settings(Settings().changed(data=key, method=method))
    assert captions.drops_at_once(run)
    b = run_settings(run.settings.changed(tau=captions.gliding_tau(run))).fit.history.b
    assert len(np.unique(b)) >= 5
    assert b[-1] < b[0] / 2


def test_the_sentence_counts_misplaced_points():
    run = run_settings(Settings().changed(data="spirals", lambda_mu=1.0))
    wrong = round(120 * (1 - run.accuracy))
    assert f"misplaced {wrong} of 120" in captions.describe_clusters(run)


@pytest.mark.parametrize("key", METHODS)
@pytest.mark.parametrize("size", [6, 40])
def test_every_method_separates_two_far_clumps(key, size):
    if key == "tomato":
        pytest.importorskip("gudhi")
    truth = np.repeat([0, 1], size)
    points = np.random.default_rng(0).normal(size=(2 * size, 2)) + 20 * np.eye(2)[truth]
    data = DataSet("clumps", points, ("x", "y"), truth, ("a", "b"))
    assert run_method(key, data, Settings()).scores.accuracy == 1


def test_spherical_kmeans_ignores_length():
    points = np.array([[1, 0.1], [100, -5], [0.1, 1], [-3, 90]])
    assert agreement(np.array([0, 0, 1, 1]), spherical_kmeans(points, 2, 0))[0] == 1


def test_a_baseline_that_cannot_scale_says_so():
    outcome = run_method("spectral", make_example("moons", n=20_001), Settings())
    assert outcome.labels is None
    assert "20,000 points" in outcome.skipped


def test_projection_says_what_it_leaves_out():
    flat = np.random.default_rng(0).normal(size=(6_000, 2)) @ np.eye(2, 5)
    projection = project(DataSet("flat", flat, tuple("abcde")))
    assert projection.coordinates.shape == (5_000, 2)
    assert "5,000 of the 6,000" in projection.note
    assert "5 dimensions, keeping 100%" in projection.note


@pytest.mark.parametrize("key", EXAMPLES)
def test_a_new_data_set_brings_its_own_size_noise_and_k(key):
    settings = Settings(data="own", k=7, sigma=0.5, tau=1.0).changed(data=key)
    example = EXAMPLES[key]
    assert (settings.n, settings.sigma, settings.k) == (example.n, example.sigma, example.k)
    assert settings.tau == 1.0


@pytest.mark.parametrize(
    ("key", "before", "after", "gain"),
    [
        ("rings", {}, {"lambda_mu": 0.001}, 0.4),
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
