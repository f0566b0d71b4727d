from html import escape

import numpy as np

from tarc.dataset import DataSet
from tarc.experiments.methods import outcome_of
from tarc.experiments.run import run_settings
from tarc.figures.report import report_html
from tarc.profiles.profile import Profile
from tarc.settings import Settings


def test_the_report_keeps_text_as_text():
    markup = "</script><img src=x onerror=alert(1)>$name"
    points = np.random.default_rng(0).normal(size=(20, 2))
    data = DataSet(
        markup, points, (markup, "b"), np.arange(20) % 2, (markup, "c"), None, (markup,) * 20
    )
    run = run_settings(Settings(data="own"), data)
    report = report_html(Profile(run), [markup, ""], [outcome_of(run)])
    assert "<img src=x" not in report
    assert f"<h1>{escape(markup)}</h1>" in report
    assert f"Cluster 0: {escape(markup)}</b>" in report
