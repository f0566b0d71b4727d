import gc
import weakref

import numpy as np
import pytest

from tests.ui.helpers import (
    CLUMPS,
    TABLE,
    button,
    charts,
    pick_data,
    said,
    sentences,
    settings_of,
    slide,
    upload,
)
from tests.ui.sheet import mark, window


def test_an_upload_is_clustered_robustly_and_seen_by_nobody_else(open_app):
    app = open_app()
    upload(app, TABLE)
    assert "RobustTARC found 2 clusters of 6 points each" in sentences(app)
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
    slide(app, k=3)
    before = charts(app)
    upload(app, content, "bad.csv")
    assert "bad.csv was not loaded" in said(app.warning)
    assert (settings_of(app).k, charts(app)) == (3, before)


def test_data_page_overrides(open_app):
    app = open_app("Data")
    rows = [f"{line},{'oak' if i < 6 else 'ash'}" for i, line in enumerate(CLUMPS.split())]
    upload(app, "\n".join(["width,height,species", *rows, "1.5,,oak"]).encode())

    def data():
        return app.session_state["own_data"].dataset

    assert (data().points.shape, data().class_names) == ((12, 2), ("ash", "oak"))
    app.selectbox(key="table_missing").set_value("impute").run()
    assert data().points.shape == (13, 2)
    mark(app, "leave_out", 2)
    assert data().truth is None
    mark(app, "leave_out", 0)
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


def test_own_data_keeps_its_settings_while_an_example_is_shown(open_app):
    app = open_app()
    upload(app, TABLE)
    slide(app, k=3)
    before = settings_of(app)
    for data in "spirals", "own":
        pick_data(app, data)
    assert settings_of(app) == before


def test_an_identifier_as_the_true_labels_gets_a_warning(open_app):
    app = open_app("Data")
    rows = [f"{row},P{i}" for i, row in enumerate(CLUMPS.split())]
    upload(app, "\n".join(["width,height,id", *rows]).encode())
    mark(app, "labels", 2)
    assert "12 different values in 12 rows" in said(app.info)


def test_more_classes_than_distinct_points_do_not_set_k(open_app):
    app = open_app()
    rows = [f"{'yes' if i % 2 else 'no'},{'abcd'[i % 4]}" for i in range(12)]
    upload(app, "\n".join(["hail,class", *rows]).encode())
    assert settings_of(app).k == 2


def own(app):
    return app.session_state["own_data"]


def test_a_warnings_remedy_is_one_click_and_can_be_undone(open_app):
    app = open_app("Data")
    upload(app, TABLE + b"999,1.5\n")
    assert '"width" has 999' in said(app.warning)
    button(app, "Treat 999 as missing").click().run()
    assert (own(app).dataset.points.shape, list(app.warning)) == ((12, 2), [])
    assert app.multiselect(key="table_missing_codes").value == ["width=999"]
    assert window(app)["gaps"][-1] == [0]
    app.multiselect(key="table_missing_codes").set_value([]).run()
    assert own(app).dataset.points.shape == (13, 2)


@pytest.mark.parametrize(("chosen", "k_after"), [(None, 2), (7, 7)])
def test_k_is_guessed_again_for_a_changed_table_unless_it_was_chosen(open_app, chosen, k_after):
    corners = np.tile([[0, 0], [0, 20], [20, 0], [20, 20]], (40, 1))
    rows = [f"{x:.3f},{y:.3f}" for x, y in np.random.default_rng(0).normal(corners)]
    app = open_app("Data")
    upload(app, "\n".join(["width,height", *rows]).encode())
    assert settings_of(app).k == 4
    if chosen:
        slide(app, k=chosen)
    mark(app, "leave_out", 0)
    assert settings_of(app).k == k_after
    assert ("is now k = 2" in said([*app.warning, *app.info])) == (not chosen)


def test_categories_log_scale_and_transposing_are_on_the_page(open_app):
    app = open_app("Data")
    rows = [f"r{i},{line},{'ab'[i % 2]}" for i, line in enumerate(CLUMPS.split())]
    upload(app, "\n".join(["name,width,height,site", *rows]).encode())
    app.multiselect(key="table_log").set_value(["width"]).run()
    assert own(app).dataset.points[:, 0].min() == pytest.approx(-0.30103)
    mark(app, "take_in", 3)
    mark(app, "leave_out", 2)
    assert own(app).dataset.feature_names == ("width", "site: a", "site: b")
    app.toggle(key="table_transpose").set_value(True).run()
    assert list(own(app).dataset.row_names) == ["width", "height"]


def test_a_replaced_upload_is_freed_with_its_results(open_app):
    app = open_app()
    upload(app, TABLE)
    old = weakref.ref(own(app).dataset), weakref.ref(own(app).reading)
    upload(app, TABLE + b"1.5,2\n")
    gc.collect()
    assert [reference() for reference in old] == [None, None]
