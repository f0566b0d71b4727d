import re

from tarc.experiments import paper
from tests.ui.helpers import TABLE, charts, said, upload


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


def test_regimes_follows_an_upload_made_after_its_first_visit(open_app):
    app = open_app("Regimes", steps=3, seeds=1, source="overlap")
    app.switch_page("app.py").run()
    upload(app, TABLE)
    app.switch_page("pages/Regimes.py").run()
    assert "leaves.csv" in said(app.title)
    assert charts(app)[0]["layout"]["yaxis"]["ticktext"][0] == "0"
