import numpy as np
import pytest
from numpy.testing import assert_allclose

from tarc.experiments.run import run_settings
from tarc.figures.panels import captions
from tarc.figures.panels.catalogue import five_panels
from tarc.figures.panels.heat import pool, share_within
from tarc.figures.players.reel import pack_reel
from tarc.figures.projection import project
from tarc.settings import Settings
from tests.experiments.unusual import UNUSUAL
from tests.figures.players.unpacking import unpacked

pytestmark = pytest.mark.filterwarnings("ignore::sklearn.exceptions.ConvergenceWarning")


@pytest.mark.parametrize("changes", UNUSUAL)
def test_panels_can_be_packed_and_have_a_sentence(changes):
    run = run_settings(Settings().changed(**changes))
    frame = five_panels(run, project(run.data))
    assert len(unpacked(pack_reel([frame]))["frames"][0]) == 5
    for panel in frame.values():
        assert panel.sentence.endswith(".")
        assert "nan" not in panel.sentence


@pytest.mark.parametrize("method", ["tarc", "robust"])
def test_a_bar_lights_up_as_many_points_as_it_holds(method):
    run = run_settings(Settings().changed(method=method))
    sections = five_panels(run, project(run.data))["barcode"].scene["sections"]
    _, moon, *others = (bar for section in sections for bar in section["bars"])
    assert len(set(run.data.truth[moon["members"]])) == 1
    assert all(f"with {len(bar['members'])} point" in bar["note"] for bar in (moon, *others))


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
