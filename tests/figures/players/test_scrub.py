import numpy as np
import pytest

from tarc.experiments.run import run_settings
from tarc.figures.panels.catalogue import five_panels
from tarc.figures.players.pinned import Pinned
from tarc.figures.players.scrub import scrub
from tarc.figures.projection import project
from tarc.settings import Settings


def scrubbed(settings, name, values):
    runs = [run_settings(settings.changed(**{name: value})) for value in values]
    return runs, *scrub(name, runs, lambda run, c: five_panels(run, project(run.data), colours=c))


def test_the_curve_and_note_say_where_a_setting_matters():
    runs, _, track = scrubbed(Settings(), "lambda_mu", [0.01, 0.05, 5.0])
    accuracy, changed = (curve["y"] for curve in track.curve["curves"])
    assert accuracy.tolist() == [run.accuracy for run in runs]
    assert changed == pytest.approx([0, 0, 1 - runs[2].accuracy])
    assert "only as λμ goes from 0.05 to 5" in track.note
    assert "No value of r" in scrubbed(Settings(), "radius", [0.01, 1.0])[2].note


def test_without_a_truth_colours_carry_over_from_frame_to_frame():
    _, frames, track = scrubbed(Settings().changed(data="noise", k=4), "sigma", [0, 0.05, 0.1])
    colours = np.array([frame["clusters"].scene["colours"] for frame in frames])
    (changed,) = track.curve["curves"]
    assert changed["y"][1:] == pytest.approx((colours[1:] != colours[:-1]).mean(axis=1))
    assert all(np.array_equal(*(f["clusters"].scene["bounds"] for f in (frames[0], frame)))
               for frame in frames)  # fmt: skip


def beside(settings, sample="moons"):
    first, run = run_settings(Settings()), run_settings(settings)
    pinned = Pinned.of(first, project(first.data), "moons")
    return run, pinned.beside(run, project(run.data), sample, "tree")


def test_a_pin_marks_the_points_and_names_the_settings_that_changed():
    run, frame = beside(Settings(lambda_mu=5.0, edits="-1:0:0.5"))
    wrong = np.flatnonzero(run.colours[:160] != run.data.truth[:160])  # the pinned run is perfect
    assert frame["clusters"].scene["ringed"].tolist() == wrong.tolist()
    assert f"{len(wrong)} points changed cluster" in frame["clusters"].sentence
    assert "λμ 0.05\u00a0→\u00a05; points moved or added." in frame["pinned"].sentence


def test_other_points_are_not_compared_one_by_one():
    _, frame = beside(Settings().changed(data="chain_link"), "chain_link")
    assert "ringed" not in frame["clusters"].scene
    assert "Data set Two moons\u00a0→\u00a0Chain-link" in frame["pinned"].sentence
