import sys

import pytest

from tarc.lessons.catalogue import LESSONS
from tarc.lessons.trial import trial_of
from tarc.ui.session import cache
from tests.ui.helpers import panels, players, sentences


def address(app):
    return {key: "".join(value) for key, value in app.query_params.items()}


def explore_link(app):
    (link,) = (link for link in app.get("page_link") if link.proto.label == "Open in Explore")
    return dict(pair.split("=") for pair in link.proto.query_string.split("&"))


def test_next_walks_through_every_lesson_each_with_one_control(open_app):
    app = open_app("Learn")
    assert app.button(key="lesson_previous").disabled
    for key, lesson in LESSONS.items():
        assert not app.exception and not app.error
        assert app.title[0].value == lesson.question
        assert address(app)["lesson"] == key
        assert len(app.get("bidi_component")) == 1
        assert len(panels(app)) == len(lesson.exhibits)
        assert explore_link(app)["data"] == lesson.settings.data
        if key != list(LESSONS)[-1]:
            app.button(key="lesson_next").click().run()
    assert app.button(key="lesson_next").disabled


def test_the_control_reaches_the_links_but_not_the_visitors_settings(open_app):
    app = open_app("Learn", lesson="tug", data="iris", lambda_mu=0.3, lesson_value=0.5)
    assert address(app).items() >= {"lesson_value": "0.5", "lambda_mu": "0.3"}.items()
    assert address(app)["data"] == "iris"
    assert explore_link(app).items() >= {"data": "spirals", "lambda_mu": "0.5"}.items()


def test_a_link_restores_a_value_between_the_sliders_steps(open_app):
    app = open_app("Learn", lesson="tug", lesson_value=0.123)
    assert players(app)[0]["value"] == 0.123
    assert "At 0.123, " in sentences(app)
    assert not app.warning


def test_an_unknown_lesson_gets_a_notice(open_app):
    app = open_app("Learn", lesson="knots")
    assert "knots" in app.warning[0].value
    assert app.title[0].value == LESSONS["shapes"].question


@pytest.mark.parametrize("presenter", [False, True])
def test_only_a_presenter_starts_with_the_answer_closed(open_app, presenter):
    app = open_app("Learn", presenter=str(presenter).lower())
    answer, formula = (node for node in app.main if node.type in ("expander", "status"))
    assert (answer.proto.expanded, formula.proto.expanded) == (not presenter, False)


def test_the_eights_say_so_without_gudhi(open_app, monkeypatch):
    monkeypatch.setitem(sys.modules, "gudhi", None)
    monkeypatch.setattr(cache, "_shared", {})
    trial_of.cache_clear()
    app = open_app("Learn", lesson="eights")
    assert "needs GUDHI" in sentences(app)
    assert [panel["scene"]["kind"] for panel in panels(app)] == ["points", "bars", "blank"]


def test_filtration_waits_for_own_data(open_app):
    app = open_app("Filtration", data="own")
    assert "not in the link" in app.info[0].value
    assert not app.get("bidi_component")
