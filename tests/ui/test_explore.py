import pytest

from tarc.examples.catalogue import EXAMPLES
from tarc.ui.pages import explore
from tests.ui.helpers import button, charts, said, sentences, settings_of


@pytest.mark.parametrize("key", EXAMPLES)
def test_explore_shows_five_panels_for_every_example(open_app, key):
    app = open_app(data=key, n=60)
    assert not app.error
    assert len(charts(app)) == 5
    assert all(panel["sentence"] and panel["about"] for panel in charts(app))


def test_every_control_has_a_tooltip(open_app):
    app = open_app()
    controls = [*app.sidebar.select_slider, *app.sidebar.selectbox, *app.sidebar.number_input]
    assert len(controls) == 14
    assert all(control.help for control in controls)


def test_the_two_ways_out_of_a_one_step_fall(open_app):
    app = open_app()
    assert "b hits 0 in one step" in sentences(app)
    button(app, "Make b glide").click().run()
    assert settings_of(app).tau < 1e-6
    assert "b hits 0 in one step" not in sentences(app)
    app = open_app()
    button(app, "Switch to the worst case").click().run()
    assert "b climbs to its bound" in sentences(app)


def test_a_value_between_slider_steps_is_kept(open_app):
    app = open_app(lambda_mu=0.0371)
    app.select_slider(key="control_sigma").set_value(0.03).run()
    assert (settings_of(app).lambda_mu, settings_of(app).sigma) == (0.0371, 0.03)


def test_a_bad_link_value_gets_a_notice_and_the_rest_is_kept(open_app):
    app = open_app(data="spirals", tau="soon")
    assert 'tau must be a number from 1e-30 to 1e+06, not "soon"' in said(app.warning)
    assert (settings_of(app).data, len(charts(app))) == ("spirals", 5)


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
