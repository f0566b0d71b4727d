import io
import os
import sys

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest

import tarc.core.priors.balanced
from tarc import TARC, links, load_example
from tarc.cli import main
from tarc.experiments import paper, spare_cores
from tarc.experiments.jobs import Job, Measurement, batches, measure
from tarc.experiments.scores import Scores, agreement
from tarc.experiments.sweep import Grid, Sweep
from tarc.experiments.sweep_summary import Summary
from tarc.figures.regimes import gap_figure, sweep_figure
from tarc.settings import Settings

pytestmark = pytest.mark.filterwarnings("ignore::sklearn.exceptions.ConvergenceWarning")

SMALL = ["--steps", "3", "--seeds", "2", "--n", "40", "--against", "kmeans"]


def grid_of(**changes):
    sweep = Sweep(**changes)
    return Grid(sweep, sweep.base(Settings()))


def results_of(grid):
    return dict(result for batch in batches(grid.jobs) for result in measure(batch))


@pytest.fixture
def sweep(capsysbinary):
    def sweep(*flags):
        assert main(["sweep", *flags]) == 0
        return pd.read_csv(io.BytesIO(capsysbinary.readouterr().out))

    return sweep


def test_the_default_is_ten_by_ten_by_three_on_overlapping_sets():
    grid = grid_of()
    assert grid.base.data == "two_sets"
    assert grid.axes["sigma"] == pytest.approx(np.arange(1, 11) * 0.03)
    assert grid.axes["lambda_mu"] == [0.001, 0.0022, 0.0046, 0.01, 0.022, 0.046, 0.1, 0.22, 0.46, 1]
    assert len(grid.jobs) == 300


def test_cells_equal_separate_fits(sweep):
    table = sweep(*SMALL, "--jobs", "1")
    assert len(table) == 18
    for row in table.itertuples():
        X, truth = load_example("two_sets", n=40, sigma=row.sigma, seed=row.seed)
        labels = TARC(lambda_mu=row.lambda_mu, random_state=row.seed).fit_predict(X)
        assert row.accuracy == pytest.approx(agreement(truth, labels)[0])


def test_cells_of_one_sample_share_a_prior_and_a_baseline(monkeypatch):
    built, scale = [], tarc.core.priors.balanced.sinkhorn_scaling
    monkeypatch.setattr(
        tarc.core.priors.balanced, "sinkhorn_scaling", lambda *a: built.append(a) or scale(*a)
    )
    grid = grid_of(steps=3, seeds=2, against="kmeans", y_range=(0.1, 1.0))
    assert len(results_of(grid)) == 18 + 6
    assert len(built) == 6


def test_a_local_dask_cluster_and_processes_give_the_same_numbers(sweep):
    distributed = pytest.importorskip("distributed")
    expected = sweep(*SMALL, "--jobs", "1")
    pd.testing.assert_frame_equal(sweep(*SMALL, "--jobs", "2"), expected)
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        found = sweep(*SMALL, "--scheduler", cluster.scheduler_address)
        assert cluster.scheduler.n_tasks > 0
    pd.testing.assert_frame_equal(found, expected)


@pytest.mark.parametrize("fault", [None, "raises", "dies"])
def test_spare_cores_share_the_work_and_log_when_they_cannot(fault, monkeypatch, caplog):
    monkeypatch.setattr(spare_cores, "thread_count", lambda: 2)
    spare_cores._pool.cache_clear()
    done_here = []
    monkeypatch.setattr(spare_cores, "measure", lambda b: done_here.append(b) or measure(b))
    if fault == "dies":
        spare_cores._pool(1).submit(os._exit, 1).exception()
    elif fault == "raises":
        monkeypatch.setattr(spare_cores, "measure_all", int)  # no batch is a number
    grid = grid_of(steps=3, seeds=2, y_range=(0.1, 1.0))
    assert dict(spare_cores.measure_with_spare_cores(grid.jobs)) == results_of(grid)
    assert (len(done_here) < len(batches(grid.jobs))) == (fault is None)
    assert ("worker" in caplog.text) == (fault is not None)


def test_a_saved_file_gives_the_pages_sweep(sweep, tmp_path):
    saved = Sweep(source="current", x="k", y="none", steps=3, seeds=1)
    settings = Settings().changed(data="iris", method="robust")
    (tmp_path / "s.json").write_bytes(links.to_file(settings, saved))
    grid = Grid(saved, settings)
    found = sweep("--settings", str(tmp_path / "s.json"), "--jobs", "1")
    pd.testing.assert_frame_equal(found, grid.table(results_of(grid)))


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--x", "lambda_mu"], "two different settings"),
        (["--x", "colour"], "x must be one of"),
        (["--y-range", "0,1"], "start it above 0"),
        (["--x-range", "3,1"], "the smaller first"),
        (["--sigma", "0.1"], "sigma is an axis"),
        (["--data", "iris", "--x", "n", "--x-range", "50,500"], "at most 150"),
        (["--data", "own"], "--file"),
        (["--scheduler", "tcp://localhost:8786"], "needs Dask"),
    ],
)
def test_a_bad_sweep_is_refused_in_one_line(flags, message, capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert main(["sweep", *flags]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line


@pytest.mark.parametrize("y", ["lambda_mu", "none"])
def test_summary_by_hand(y):
    grid = grid_of(x="k", x_range=(2, 3), y=y, steps=2, seeds=2, against="kmeans")

    def accuracy(job):
        return 0.5 if job.baseline else job.settings.k / 10 + job.settings.seed / 5

    results = {job: Measurement(Scores(accuracy(job), 0, 0, 0), gap=0.5) for job in grid.jobs}
    summary = Summary.of(grid, grid.table(results), "accuracy")
    assert summary.shown[:, 0] == pytest.approx([-0.2, -0.1])
    tied = "in 2 tied cells, with k = 3, λμ from 0.001 to 1."
    assert summary.describe().startswith(f"Highest: -0.10 {'at k = 3.' if y == 'none' else tied}")
    for finished in results, {}:
        summary = Summary.of(grid, grid.table(finished), "accuracy")
        assert all(go.Figure(f(summary).to_dict()).data for f in (sweep_figure, gap_figure))


def test_a_refused_cell_is_empty_and_says_why():
    ((_, measurement),) = measure([Job(Settings(n=20, k=30))])
    assert np.isnan(measurement.scores.accuracy)
    assert "30 distinct points" in measurement.refusal


def test_reproduce_prints_both_tables_beside_the_papers(capsysbinary):
    assert main(["reproduce", "--seeds", "1", "--jobs", "1"]) == 0
    text = capsysbinary.readouterr().out.decode()
    rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in text.splitlines()]
    header, _, printed, repaired, _, literal = [row for row in rows if row][:6]
    moons = header.index("Moons")
    assert (printed[1], printed[moons], printed[moons + 1]) == ("the paper's", "1.00", "0.96")
    assert (repaired[1], repaired[moons]) == ("repaired", "1.00")
    assert (literal[1], literal[moons][-1]) == ("as printed", "▼")
    assert text.count("## ") == 6


@pytest.mark.parametrize(("value", "mark"), [(0.93, ""), (0.94, "▲"), (0.87, ""), (0.86, "▼")])
def test_agreement_with_the_paper(value, mark):
    assert paper.Cell(value, paper=0.90).mark == mark
