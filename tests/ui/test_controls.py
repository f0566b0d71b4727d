from tests.ui.helpers import button, settings_of


def prior_box(app):
    return app.selectbox(key="control_prior")


def test_one_control_sets_the_prior_and_its_holes(open_app):
    app = open_app(data="eights", prior="euclidean")
    prior_box(app).select("With loops").run()
    assert (settings_of(app).prior, settings_of(app).homology) == ("persistence", 1)
    assert app.query_params["homology"] in ("1", ["1"])


def test_a_method_offers_only_the_priors_that_it_has(open_app):
    app = open_app(method="literal", homology=1, n=40)
    assert prior_box(app).options == ["Persistence", "Euclidean"]
    assert prior_box(app).value == "Persistence"


def test_a_suggested_k_is_one_press_away(open_app):
    app = open_app(data="two_sets", k=5)
    button(app, "Use 2").click().run()
    assert settings_of(app).k == 2
