import json
import re
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from html import escape

import numpy as np
import pytest

from tarc.data.dataset import DataSet
from tarc.data.examples import EXAMPLES
from tarc.figures.report import report_html
from tarc.study import paper
from tarc.study.methods import outcome_of
from tarc.study.run import run_settings
from tarc.study.settings import Settings
from tarc.ui import explore
from tarc.ui.cache import RecentlyUsed

CLUMPS = "".join(
    f"{x + shift},{y + shift}\n" for shift in (0.5, 9.5) for x in (0, 1, 2) for y in (0, 1)
)
TABLE = f"width,height\n{CLUMPS}".encode()


def upload(app, content, name="leaves.csv"):
    app.file_uploader[0].upload(name, content).run()
    assert not app.exception


def settings_of(app):
    return app.session_state["section_Settings"]


def said(elements):
    return " ".join(element.value for element in elements).replace("\\", "").replace("\u2060", "")


def button(app, label):
    return next(button for button in app.button if button.label == label)


def charts(app):
    return [json.loads(chart.proto.spec) for chart in app.get("plotly_chart")]


@pytest.mark.parametrize("key", EXAMPLES)
def test_explore_shows_five_panels_for_every_example(open_app, key):
    app = open_app(data=key, n=60)
    assert not app.error
    assert len(charts(app)) == 5
    assert all(chart.proto.alt for chart in app.get("plotly_chart"))


def test_every_control_has_a_tooltip(open_app):
    app = open_app()
    controls = [*app.sidebar.select_slider, *app.sidebar.selectbox, *app.sidebar.number_input]
    assert len(controls) == 14
    assert all(control.help for control in controls)


def test_the_two_ways_out_of_a_one_step_fall(open_app):
    app = open_app()
    assert "b hits 0 in one step" in said(app.caption)
    button(app, "Make b glide").click().run()
    assert settings_of(app).tau < 1e-6
    assert "b hits 0 in one step" not in said(app.caption)
    app = open_app()
    button(app, "Switch to the worst case").click().run()
    assert "b climbs to its bound" in said(app.caption)


def test_a_value_between_slider_steps_is_kept(open_app):
    app = open_app(lambda_mu=0.0371)
    app.select_slider(key="control_sigma").set_value(0.03).run()
    assert (settings_of(app).lambda_mu, settings_of(app).sigma) == (0.0371, 0.03)


def test_a_bad_link_value_gets_a_notice_and_the_rest_is_kept(open_app):
    app = open_app(data="spirals", tau="soon")
    assert 'tau must be a number from 1e-30 to 1e+06, not "soon"' in said(app.warning)
    assert (settings_of(app).data, len(charts(app))) == ("spirals", 5)


def test_an_upload_is_clustered_robustly_and_seen_by_nobody_else(open_app):
    app = open_app()
    upload(app, TABLE)
    assert "RobustTARC found 2 clusters of 6 points each" in said(app.caption)
    stranger = open_app(**app.query_params)
    assert "the file is not in the link" in said(stranger.info)
    assert not charts(stranger)


def test_a_links_settings_wait_for_its_file(open_app):
    app = open_app(data="own", k=3, method="tarc", lambda_mu=2)
    upload(app, TABLE)
    assert (settings_of(app).k, settings_of(app).method, settings_of(app).lambda_mu) == (
        3,
        "tarc",
        2,
    )


@pytest.mark.parametrize(
    "content", [b"", bytes(range(256)) * 4, b"a,b\n1,2\n1,2\n", b"a,b\nx,y\nz,w\n"]
)
def test_a_failed_upload_leaves_data_and_settings(open_app, content):
    app = open_app()
    upload(app, TABLE)
    app.select_slider(key="control_k").set_value(3).run()
    before = charts(app)
    upload(app, content, "bad.csv")
    assert "bad.csv was not loaded" in said(app.warning)
    assert (settings_of(app).k, charts(app)) == (3, before)


def test_a_slow_fit_waits_for_run(open_app):
    app = open_app(n=700, method="literal", lambda_mu=1)
    assert not charts(app)
    button(app, "Run").click().run()
    assert len(charts(app)) == 5
    app.select_slider(key="control_lambda_mu").set_value(2.0).run()
    assert not charts(app)


def test_a_refusal_and_a_fault_are_messages(open_app, monkeypatch):
    assert "30 clusters need 30 distinct points" in said(open_app(n=20, k=30).error)
    monkeypatch.setattr(explore, "panels", lambda run: 1 / 0)
    assert "Something went wrong" in said(open_app().error)


def test_data_page_overrides(open_app):
    app = open_app("Data")
    rows = [f"{line},{'oak' if i < 6 else 'ash'}" for i, line in enumerate(CLUMPS.split())]
    upload(app, "\n".join(["width,height,species", *rows, "1.5,,oak"]).encode())

    def data():
        return app.session_state["own_data"].dataset

    assert (data().points.shape, data().class_names) == ((12, 2), ("ash", "oak"))
    app.selectbox(key="table_missing").set_value("impute").run()
    assert data().points.shape == (13, 2)
    app.selectbox(key="table_labels").set_value("").run()
    assert data().truth is None
    app.multiselect(key="table_features").set_value(["height"]).run()
    app.toggle(key="table_standardise").set_value(True).run()
    assert (data().feature_names, data().points.std()) == (("height",), pytest.approx(1))
    app.selectbox(key="table_separator").set_value(";").run()
    assert "stay as they were" in said(app.error)
    assert data().feature_names == ("height",)
    button(app, "Discard these choices").click().run()
    assert app.selectbox(key="table_separator").value == ","


def test_an_ambiguous_table_offers_the_choice(open_app):
    app = open_app("Data")
    upload(app, b"a\tb\n1,234\t2,500\n1,250\t3,125\n7,100\t9,875\n")
    assert "own_data" not in app.session_state
    app.selectbox(key="table_decimal").set_value(",").run()
    assert app.session_state["own_data"].dataset.points[0].tolist() == [1.234, 2.5]


def test_pasted_cells(open_app):
    app = open_app("Data")
    app.text_area(key="pasted").set_value(TABLE.decode().replace(",", "\t"))
    button(app, "Read these cells").click().run()
    assert app.session_state["own_data"].dataset.points.shape == (12, 2)


def test_compare_grid(open_app):
    app = open_app(
        "Compare", compare_data="spirals", compare_methods="tarc,kmeans", compare_seeds=2
    )
    grid = next(
        html.proto.body for html in app.get("html") if "Data sets by methods" in html.proto.body
    )
    assert grid.count("<img") == 4
    assert len(re.findall(r'class="best">1.00</b> ±0.00', grid)) == 2


def test_regimes_on_data_without_labels_shows_the_silhouette(open_app):
    app = open_app("Regimes", data="noise", source="current", steps=3, seeds=1, y="none")
    assert "Silhouette of T-ARC" in said(app.markdown)
    assert len(charts(app)) == 2


def test_paper_page_draws_tables_and_figures(open_app, monkeypatch):
    jobs = [job for job in paper.all_jobs(1) if job.settings.data == "moons"]
    monkeypatch.setattr(paper, "all_jobs", lambda: jobs)
    app = open_app("Paper")
    assert "T-ARC repaired: accuracy agrees with the paper on Moons" in said(app.markdown)
    assert "T-ARC as printed: accuracy is lower on Moons" in said(app.markdown)
    assert len(charts(app)) == 11


def test_the_report_keeps_text_as_text():
    markup = "</script><img src=x onerror=alert(1)>$name"
    points = np.random.default_rng(0).normal(size=(20, 2))
    data = DataSet(markup, points, (markup, "b"), np.arange(20) % 2, (markup, "c"))
    run = run_settings(Settings(data="own"), data)
    report = report_html(run, [outcome_of(run)], [markup])
    assert "<img src=x" not in report
    assert f"<h1>{escape(markup)}</h1>" in report
    assert f"<li>{escape(markup)}</li>" in report


def test_a_cache_forgets_what_was_used_longest_ago():
    cache = RecentlyUsed(2)
    for key in "abac":
        cache.get(key, key.upper)
    assert [cache.peek(key) for key in "abc"] == ["A", None, "C"]


def test_simultaneous_requests_for_one_result_compute_it_once():
    cache, calls, together = RecentlyUsed(2), [], threading.Barrier(8)

    def compute():
        calls.append(1)
        time.sleep(0.05)
        return "result"

    def visitor(_):
        together.wait()
        return cache.get("key", compute)

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(visitor, range(8))) == ["result"] * 8
    assert len(calls) == 1


def test_own_data_keeps_its_settings_while_an_example_is_shown(open_app):
    app = open_app()
    upload(app, TABLE)
    app.select_slider(key="control_k").set_value(3).run()
    before = settings_of(app)
    for data in "spirals", "own":
        app.selectbox(key="control_data").set_value(data).run()
    assert settings_of(app) == before


def test_regimes_follows_an_upload_made_after_its_first_visit(open_app):
    app = open_app("Regimes", steps=3, seeds=1, source="overlap")
    app.switch_page("app.py").run()
    upload(app, TABLE)
    app.switch_page("pages/Regimes.py").run()
    assert "leaves.csv" in said(app.title)
    assert charts(app)[0]["layout"]["yaxis"]["ticktext"][0] == "0"


def test_explore_says_at_a_glance_what_reading_changed(open_app):
    app = open_app()
    upload(app, TABLE + b"1.5,\n")
    assert "1 row set aside" in app.main.expander[0].label


def test_an_identifier_as_the_true_labels_gets_a_warning(open_app):
    app = open_app("Data")
    rows = [f"{row},P{i}" for i, row in enumerate(CLUMPS.split())]
    upload(app, "\n".join(["width,height,id", *rows]).encode())
    app.selectbox(key="table_labels").set_value("id").run()
    assert "12 different values in 12 rows" in said(app.info)
