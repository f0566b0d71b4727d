"""What each lesson says, checked by running it: on the sample shown, and on most others."""

import sys

import numpy as np
import pytest

from tarc import persistence_similarity
from tarc.core.geometry.loops import loops_of
from tarc.experiments.scores import agreement
from tarc.figures.exhibits import Moment, exhibit
from tarc.lessons.catalogue import LESSONS
from tarc.lessons.trial import TYPICAL_SEEDS


def opening(key):
    return LESSONS[key].opening()


def assert_usual(key, holds, **changes):
    held = [bool(holds(opening(key).given(seed=seed, **changes))) for seed in TYPICAL_SEEDS]
    assert held[0], "not on the sample shown"
    assert np.mean(held) >= 0.7, held


@pytest.mark.parametrize("key", LESSONS)
def test_the_answer_holds_on_the_sample_shown_and_on_most_others(key):
    assert_usual(key, LESSONS[key].claim)


@pytest.mark.parametrize(
    ("key", "changes"),
    [
        ("shapes", {"sigma": 0.15}),
        ("discs", {"data": "noise"}),
        ("tug", {"data": "two_sets"}),
        ("graph", {"data": "two_sets", "sigma": 0.2}),
        ("doubt", {"b_update": "paper"}),
        ("overlap", {"lambda_mu": 0.05}),
        ("eights", {"lambda_mu": 0.2}),
        ("outlier", {"data": "moons"}),
        ("noise", {"data": "moons"}),
    ],
)
def test_a_claim_fails_where_its_answer_would_be_untrue(key, changes):
    assert not LESSONS[key].claim(opening(key).given(**changes))


def test_the_clicker_stops_the_discs_where_the_moons_are_the_groups():
    (epsilon,) = LESSONS["discs"].control.route

    def holds(trial):
        fit = trial.run.fit
        groups = fit.tree.components(epsilon / fit.cloud.scale)
        return agreement(trial.run.data.truth, groups)[0] == 1

    assert_usual("discs", holds)


def test_the_heatmap_favours_one_moons_tips_over_neighbours_across_the_gap():
    def holds(trial):
        data = trial.run.data
        S, same = persistence_similarity(data.points), data.truth[:, None] == data.truth
        return trial.gap > 0 and S[same].min() == pytest.approx(trial.gap) and not S[~same].any()

    assert_usual("heatmap", holds)


def test_a_heavy_pull_leaves_two_clusters():
    assert_usual("tug", lambda trial: trial.clusters == 2, lambda_mu=1.0)


def test_random_graphs_average_to_the_chances_which_cluster_as_well():
    trial = opening("graph")
    assert trial.draw.links == pytest.approx(trial.draw.chances.sum() / 2, rel=0.35)
    assert trial.last_b == 0
    assert trial.accuracy == trial.given(graph="sampled").accuracy == 1
    draws = [trial.given(graphs=graphs).draw for graphs in (1, 100, 10_000)]
    errors = [np.linalg.norm(draw.shares - draw.chances) for draw in draws]
    assert errors[1:] == pytest.approx([errors[0] / 10, errors[0] / 100], rel=0.2)
    assert not draws[2].shares[draws[2].chances == 0].any()


def stray_points_take_the_longest_bar(trial):
    return trial.run.barcode.sizes[0] <= 4


def test_the_clouds_prior_is_wrong_and_the_spirals_right():
    assert_usual("doubt", stray_points_take_the_longest_bar)
    assert_usual("doubt", LESSONS["discs"].claim, data="spirals")


def test_r_sets_where_b_ends_and_tau_only_how_fast():
    quick = opening("doubt").given(data="spirals")
    slow, wide = quick.given(tau=1e-5), quick.given(radius=0.5)
    assert quick.last_b == slow.last_b == quick.run.fit.b_max
    assert wide.last_b == pytest.approx(5 * quick.last_b)
    arrivals = [np.argmax(trial.run.fit.history.b == trial.last_b) for trial in (quick, slow)]
    assert arrivals[0] < arrivals[1]


def test_under_the_papers_update_b_falls_to_0_and_the_spirals_survive():
    def survives(trial):
        return trial.last_b == 0 and trial.accuracy == 1

    assert_usual("doubt", survives, data="spirals", radius=1.0, b_update="paper")


def test_overlap_closes_the_gap_and_the_kmeans_term_makes_up_for_it():
    def makes_up(trial):
        return trial.accuracy == pytest.approx(trial.kmeans_accuracy, abs=0.03)

    assert_usual("overlap", lambda trial: trial.has_structure)
    assert_usual("overlap", stray_points_take_the_longest_bar, sigma=0.2)
    assert_usual("overlap", lambda trial: np.bincount(trial.run.fit.labels).min() <= 4, sigma=0.2)
    assert_usual("overlap", makes_up, sigma=0.2, lambda_mu=0.05)


def test_eights_are_two_pieces_until_kmeans_splits_them_into_circles():
    def are_the_eights(trial):
        return agreement(trial.run.data.truth // 2, trial.run.fit.labels)[0] == 1

    assert_usual("eights", are_the_eights)
    assert_usual("eights", lambda trial: trial.accuracy > 0.85, lambda_mu=0.2)


def test_eights_have_four_loops_and_a_later_one_between_them():
    pytest.importorskip("gudhi")
    for seed in range(3):
        trial = opening("eights").given(seed=seed)
        loops = trial.sample.loops
        assert np.flatnonzero(loops.open_when_joined).tolist() == [0, 1, 2, 3]
        assert loops.bars[:4, 1] == pytest.approx(np.sqrt(3) * 0.12, rel=0.15)
        assert loops.joined_at == pytest.approx(trial.run.barcode.deaths[0])
        assert loops.bars[4, 0] >= loops.joined_at
    assert "4 loops" in exhibit("loops", Moment(LESSONS["eights"], 0.01)).sentence


def test_a_square_has_one_loop_from_its_side_to_its_diagonal():
    pytest.importorskip("gudhi")
    loops = loops_of(np.array([[0.0, 0], [0, 1], [1, 1], [1, 0]]))
    assert loops.bars.tolist() == [[1, pytest.approx(np.sqrt(2))]]


def test_loops_say_when_gudhi_is_missing(monkeypatch):
    monkeypatch.setitem(sys.modules, "gudhi", None)
    with pytest.raises(ValueError, match="needs GUDHI, which is not installed"):
        loops_of(np.eye(3))


def test_robust_tarc_prunes_the_outliers_bar_and_the_moons_gap_returns():
    def holds(trial):
        return trial.run.barcode.pruned[0] and trial.run.barcode.largest_gap.groups == 2

    assert_usual("outlier", holds, method="robust")


def test_noise_is_split_along_a_border_that_wanders_from_press_to_press():
    def direction(trial):
        dx, dy = np.subtract(*trial.run.fit.centres)
        return np.exp(2j * np.arctan2(dy, dx))

    lesson = LESSONS["noise"]
    for values in (lesson.control.start, *lesson.control.route), lesson.control.steps:
        directions = [direction(lesson.trial(value)) for value in values]
        assert abs(np.mean(directions)) < 0.8  # 1 if every border ran the same way
    assert_usual("noise", lambda trial: trial.has_structure, data="moons")
