import pytest

from tarc.examples.catalogue import EXAMPLES
from tarc.settings import Settings
from tarc.settings.changes import OPENING
from tarc.ui.pages.explore import panels as explore_panels
from tarc.ui.session import cache
from tests.ui.helpers import TABLE, button, charts, players, said, sentences, settings_of, upload


@pytest.mark.parametrize("key", EXAMPLES)
def test_explore_shows_five_panels_for_every_example(open_app, key):
    app = open_app(data=key, n=60)
    assert not app.error
    assert len(charts(app)) == 5
    assert all(panel["sentence"] and panel["about"] for panel in charts(app))


def test_every_control_has_a_tooltip(open_app):
    app = open_app()
    controls = [*app.sidebar.select_slider, *app.sidebar.selectbox, *app.sidebar.number_input]
    controls += app.sidebar.get("button_group")
    assert len(controls) >= 14
    assert all(control.help for control in controls)


def blind_links(app):
    scene = next(panel["scene"] for panel in charts(app) if panel["name"] == "b")
    return [share / scene["y"]["high"] for share in scene["curves"][0]["y"]]


def test_one_stop_of_r_or_tau_visibly_moves_the_opening_b_panel(open_app):
    app = open_app()
    opening = blind_links(app)
    for name, stops in ("radius", (0.2, 0.5, 0.3)), ("tau", (2e-7, 1e-6, 5e-7)):
        for stop in stops:
            app.select_slider(key=f"control_{name}").set_value(stop).run()
            shift = max(abs(a - b) for a, b in zip(opening, blind_links(app), strict=False))
            assert (shift > 0.08) == (stop != OPENING[name])


def test_the_opening_r_and_tau_stay_on_the_first_view(open_app):
    app = open_app()
    assert settings_of(app) == Settings(**OPENING)
    app.selectbox(key="control_data").set_value("eights").run()
    assert settings_of(app) == Settings().changed(data="eights")
    app.selectbox(key="control_data").set_value("moons").run()
    assert settings_of(app) == Settings(**OPENING)
    assert settings_of(app.switch_page("pages/Filtration.py").run()) == Settings()
    app = open_app()
    upload(app, TABLE)
    assert (settings_of(app).radius, settings_of(app).tau) == (0.01, 0.01)


@pytest.mark.parametrize("link", [{"v": 1}, {"seed": 0}, {"order": "input"}])
def test_a_link_keeps_the_defaults_of_format_1(open_app, link):
    app = open_app(**link)
    assert (app.query_params["radius"], app.query_params["tau"]) in [("0.01",) * 2, (["0.01"],) * 2]


@pytest.mark.parametrize(("name", "symbol", "end"), [("radius", "r", 1e-4), ("tau", "τ", 1e-13)])
def test_an_idle_slider_says_so_and_one_click_makes_it_count(open_app, name, symbol, end):
    app = open_app()
    assert said(app.sidebar.caption).count("Neither end of r or τ") == 1
    button(app, f"Make {symbol} count").click().run()
    assert f"Make {symbol} count" not in [each.label for each in app.button]
    before = charts(app)[0]["scene"]["colours"]
    app.select_slider(key=f"control_{name}").set_value(end).run()
    assert charts(app)[0]["scene"]["colours"] != before


@pytest.mark.parametrize(("method", "named"), [("tarc", False), ("robust", True)])
def test_a_hidden_setting_is_named_only_if_the_method_uses_it(open_app, method, named):
    app = open_app(data="iris", metric="cosine", method=method)
    assert ("Cosine" in said(app.sidebar.caption)) == named


def test_the_suggestion_counts_the_groups_that_loops_find(open_app):
    pytest.importorskip("gudhi")
    for homology, words in (0, "No groups stand out"), (1, "Suggested k: 3"):
        assert words in said(open_app(data="spectacles", homology=homology).sidebar.caption)


def test_reset_names_and_clears_what_lingers_out_of_sight(open_app):
    app = open_app(data="spirals", init="k-means", lambda_mu=0.3, edits="0:1:1")
    assert "Start: K-means" in said(app.sidebar.caption)
    button(app, "Reset").click().run()
    assert settings_of(app) == Settings().changed(data="spirals")
    assert "Reset" not in [each.label for each in app.button]


@pytest.mark.parametrize(
    ("link", "shown"),
    [
        ({"data": "wine"}, True),
        ({"data": "wine", "method": "robust"}, True),
        ({"data": "wine", "k": 2}, False),
        ({"data": "spectacles"}, True),
        ({"data": "wine", "presenter": "true"}, False),
        ({"data": "wine", "presenter": "true", "controls": "method"}, True),
    ],
)
def test_a_hint_needs_its_controls_and_the_settings_it_was_tested_on(open_app, link, shown):
    assert ("Try this" in said(open_app(**link).markdown)) == shown


@pytest.mark.parametrize("name", ["sigma", "lambda_mu", "radius", "tau"])
def test_a_scrub_has_five_panels_for_every_stop_of_the_slider(open_app, name):
    app = open_app(n=40, scrub=name)
    (player,) = players(app)
    assert len(player["frames"]) == len(app.select_slider(key=f"control_{name}").options)
    assert {len(frame) for frame in player["frames"]} == {5}
    assert sentences(app) == sentences(open_app(n=40))


def test_a_long_scrub_waits_for_run(open_app):
    app = open_app(data="two_sets", n=2_100, scrub="radius")
    assert not charts(app)
    assert "This scrub takes" in said(app.info)


def test_a_pinned_upload_stays_out_of_the_shared_caches(open_app):
    app = open_app()
    upload(app, TABLE)
    button(app, "Pin").click().run()
    app.selectbox(key="control_data").set_value("moons").run()
    assert "These are other points" in sentences(app)
    assert not any('"height"' in reel for reel in cache._shared["panels"]._entries.values())
    assert charts(app)[0]["scene"]["axes"] == ["width", "height"]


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
    monkeypatch.setattr(explore_panels, "show", lambda run: 1 / 0)
    assert "Something went wrong" in said(open_app().error)
