import pytest

from tests.ui.helpers import TABLE, panels, said, upload


def cards(app):
    return [
        each.proto.body for each in app.get("html") if 'class="cluster-card"' in each.proto.body
    ]


@pytest.mark.parametrize("picture", ["overview", "columns", "neighbours"])
def test_the_countries_are_named_in_each_picture(open_app, picture):
    app = open_app("Clusters", data="fertility", cluster_map=picture, cluster_across=999)
    assert not app.error and len(cards(app)) == 3
    assert "Measuring" not in "".join(cards(app))
    assert "Ghana" in panels(app)[0]["scene"]["names"]


def test_noise_is_called_slices(open_app):
    app = open_app("Clusters", data="noise")
    assert "No groups stand out" in said(app.info)
    assert ["The part with" in card for card in cards(app)] == [True, True]


def test_pictures_are_described_by_regions_and_shown(open_app):
    app = open_app("Clusters", data="fashion")
    assert all("brightness at the" in card and "pixel" not in card for card in cards(app))
    assert len(panels(app)[0]["scene"]["gallery"]) == 3


def test_a_name_leaves_and_returns_with_its_cluster_and_stays_with_its_file(open_app):
    app = open_app("Clusters")
    upload(app, TABLE)
    app.text_input("name_0").set_value("Small").run()
    assert "0: Small" in app.dataframe[0].value["Cluster"].tolist()
    for k, name in (6, ""), (2, "Small"):
        app.select_slider("control_k").set_value(k).run()
        assert app.text_input("name_0").value == name
    app.switch_page("app.py").run()
    assert "0: Small" in [text for _, text in panels(app)[0]["scene"]["clusters"]]
    upload(app, TABLE.replace(b".5", b".25"))
    assert "0: Small" not in [text for _, text in panels(app)[0]["scene"]["clusters"]]
