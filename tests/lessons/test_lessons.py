"""Each lesson's claim, checked by running it; over several seeds where it is about the usual."""

import sys
from itertools import pairwise

import numpy as np
import pytest

from tarc import links, persistence_similarity
from tarc.core.geometry.loops import loops_of
from tarc.experiments.scores import agreement
from tarc.figures.exhibits import exhibit
from tarc.figures.players.filtration import filtration_of
from tarc.figures.players.reel import pack_reel
from tarc.lessons import LessonView
from tarc.lessons.catalogue import LESSONS
from tarc.lessons.texts import lesson_section, read_text

SEEDS = range(5)


def opening(key):
    return LESSONS[key].trial(LESSONS[key].control.start)


def over_seeds(key, **changes):
    return [opening(key).given(seed=seed, **changes) for seed in SEEDS]


def test_shapes_defeat_kmeans_but_not_tarc():
    assert all(trial.kmeans_accuracy == 1 for trial in over_seeds("shapes", data="two_sets"))
    for data in "moons", "spirals":
        for trial in over_seeds("shapes", data=data):
            assert trial.kmeans_accuracy < 0.8
            assert trial.accuracy > 0.98


def test_discs_leave_the_two_moons_apart_through_the_largest_gap():
    for trial in over_seeds("discs"):
        gap, fit = trial.run.barcode.largest_gap, trial.run.fit
        assert gap.groups == 2
        groups = fit.tree.components((gap.low + gap.high) / 2 / fit.cloud.scale)
        assert agreement(trial.run.data.truth, groups)[0] == 1


def test_the_discs_lesson_accepts_all_that_its_slider_can_reach():
    assert LESSONS["discs"].control.accepts(1.1 * filtration_of(opening("discs").run.data).last_end)


def test_heatmap_is_bright_within_a_moon_and_zero_across():
    for trial in over_seeds("heatmap"):
        data = trial.run.data
        S, same = persistence_similarity(data.points), data.truth[:, None] == data.truth
        assert S[same].min() == pytest.approx(trial.gap)
        assert trial.gap > 0
        assert not S[~same].any()


def test_tug_of_war_goes_from_the_shape_to_kmeans():
    for trial in over_seeds("tug"):
        assert trial.accuracy == 1
        assert trial.given(lambda_mu=1).accuracy == pytest.approx(trial.kmeans_accuracy, abs=0.03)


def test_random_graphs_keep_to_the_moons_and_average_to_the_chances():
    for trial in over_seeds("graph")[:3]:
        assert trial.draw.links == pytest.approx(trial.draw.chances.sum() / 2, rel=0.35)
        assert trial.last_b == trial.draw.crossing == 0
        assert trial.accuracy == trial.given(graph="expected").accuracy == 1
    draws = [opening("graph").given(graphs=graphs).draw for graphs in (1, 100, 10_000)]
    errors = [np.linalg.norm(draw.shares - draw.chances) for draw in draws]
    assert errors[1:] == pytest.approx([errors[0] / 10, errors[0] / 100], rel=0.2)
    assert draws[0].likeness < draws[1].likeness < 0.99 < draws[2].likeness


def test_doubt_r_sets_where_b_ends_and_tau_how_fast():
    for trial in over_seeds("doubt"):
        wide, quick = trial.given(radius=0.5), trial.given(tau=0.01)
        assert trial.accuracy == 1
        assert wide.accuracy < 0.75
        assert trial.last_b == quick.last_b == trial.run.fit.b_max
        assert wide.last_b == pytest.approx(5 * trial.last_b)
        assert wide.draw.crossing > trial.draw.crossing
        assert quick.b_steps <= trial.b_steps
        papers = wide.given(tau=0.01, b_update="paper")
        assert (papers.last_b, papers.accuracy) == (0, 1)
    assert opening("doubt").given(tau=0.01).typical.b_steps < opening("doubt").typical.b_steps / 2


def test_overlap_closes_the_gap_and_the_kmeans_term_makes_up_for_it():
    apart, mixed = opening("overlap"), opening("overlap").given(sigma=0.2)
    assert apart.typical.accuracy == 1
    assert apart.typical.gap > 2 * mixed.typical.gap
    assert np.median([trial.run.barcode.sizes[0] for trial in mixed.typical.trials]) <= 2
    kmeans = mixed.typical.kmeans_accuracy
    assert mixed.typical.accuracy < kmeans - 0.1
    assert mixed.given(lambda_mu=0.05).typical.accuracy == pytest.approx(kmeans, abs=0.02)


def test_eights_are_two_pieces_until_kmeans_splits_them():
    for trial in over_seeds("eights"):
        assert trial.clusters == 2
        assert agreement(trial.run.data.truth // 2, trial.run.fit.labels)[0] == 1
        split = trial.given(lambda_mu=0.2)
        assert split.clusters == 4
        assert split.accuracy > 0.85


def test_eights_have_four_loops_and_a_later_one_between_them():
    pytest.importorskip("gudhi")
    for trial in over_seeds("eights"):
        loops = trial.loops
        assert np.flatnonzero(loops.open_when_joined).tolist() == [0, 1, 2, 3]
        assert loops.bars[:4, 1] == pytest.approx(np.sqrt(3) * 0.12, rel=0.15)
        assert loops.joined_at == pytest.approx(trial.run.barcode.deaths[0])
        assert loops.bars[4, 0] >= loops.joined_at
    assert "4 loops" in exhibit("loops", LESSONS["eights"], opening("eights")).sentence


def test_a_square_has_one_loop_from_its_side_to_its_diagonal():
    pytest.importorskip("gudhi")
    loops = loops_of(np.array([[0.0, 0], [0, 1], [1, 1], [1, 0]]))
    assert loops.bars.tolist() == [[1, pytest.approx(np.sqrt(2))]]


def test_loops_say_when_gudhi_is_missing(monkeypatch):
    monkeypatch.setitem(sys.modules, "gudhi", None)
    with pytest.raises(ValueError, match="needs GUDHI, which is not installed"):
        loops_of(np.eye(3))


def test_one_outlier_takes_the_longest_bar_and_only_robust_tarc_copes():
    for trial in over_seeds("outlier"):
        assert trial.run.barcode.sizes[0] == 1
        assert trial.accuracy < 0.8
        assert trial.given(data="moons").accuracy == 1
        robust = trial.given(method="robust")
        assert robust.accuracy > 0.98
        assert robust.run.barcode.pruned[0]


def test_noise_is_split_anyway_along_a_border_that_wanders():
    noise, directions = opening("noise").typical, []
    for trial in noise.trials:
        assert trial.clusters == 2
        dx, dy = np.subtract(*trial.run.fit.centres)
        directions.append(np.exp(2j * np.arctan2(dy, dx)))
    assert abs(np.mean(directions)) < 0.7  # 1 if every border ran the same way
    moons = opening("noise").given(data="moons").typical
    assert max(trial.gap for trial in noise.trials) < min(trial.gap for trial in moons.trials)


@pytest.mark.parametrize("key", LESSONS)
def test_every_text_is_complete_and_its_figures_are_computed(key):
    assert list(read_text(key)) == ["Introduction", "Try", "Answer", "Formula"]
    assert "{trial" in read_text(key)["Answer"]
    for section in "Introduction", "Try", "Answer":
        assert not set("{}$\n") & set(lesson_section(key, section))
        assert "nan" not in lesson_section(key, section)


def test_a_placeholder_runs_the_settings_that_it_names():
    trial = opening("tug")
    assert trial["lambda_mu=1,seed=3"] is trial.given(lambda_mu=1.0, seed=3)
    assert f"{trial.given(lambda_mu=1).accuracy:.0%} at λμ = 1" in lesson_section("tug", "Answer")


@pytest.mark.parametrize("key", [key for key in LESSONS if LESSONS[key].exhibits])
def test_the_control_changes_valid_figures(key):
    lesson = LESSONS[key]
    if "loops" in lesson.exhibits:
        pytest.importorskip("gudhi")
    sentences = []
    for value in lesson.control.steps[0], lesson.control.steps[-1]:
        panels = [exhibit(name, lesson, lesson.trial(value)) for name in lesson.exhibits]
        assert pack_reel([dict(zip(lesson.exhibits, panels, strict=True))])
        sentences.append([panel.sentence for panel in panels])
    assert sentences[0] != sentences[1]


def test_the_tour_comes_first_and_takes_three_minutes_to_read():
    in_tour = [lesson.in_tour for lesson in LESSONS.values()]
    assert all(earlier >= later for earlier, later in pairwise(in_tour))
    tour = [key for key, lesson in LESSONS.items() if lesson.in_tour]
    texts = [lesson_section(key, s) for key in tour for s in ("Introduction", "Try", "Answer")]
    assert len(" ".join(texts).split()) <= 3 * 150  # words a minute, leaving time to play


@pytest.mark.parametrize("key", LESSONS)
def test_links_and_files_hold_every_value_of_the_control(key):
    for value in (LESSONS[key].control.start, *LESSONS[key].control.steps):
        view = LessonView(key, value)
        assert links.from_query(links.to_query(view)) == links.Restored((view,), ())
        assert links.from_file(links.to_file(view)) == links.Restored((view,), ())


@pytest.mark.parametrize(
    ("key", "text"),
    [("tug", "moons"), ("tug", "nan"), ("tug", "7"), ("shapes", "3"), ("heatmap", "2.5")],
)
def test_a_bad_value_gets_a_notice_and_the_lesson_starts_as_usual(key, text):
    restored = links.from_query({"lesson": key, "lesson_value": text})
    assert restored.sections == (LessonView(key, LESSONS[key].control.start),)
    assert "lesson_value must be" in restored.notices[0]
