"""The players and lessons, used as a visitor would."""

import re

import numpy as np
import pytest
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.sparse.csgraph import minimum_spanning_tree, shortest_path
from scipy.spatial.distance import pdist, squareform

from tarc import persistence_similarity
from tarc.study.run import load_data, run_settings
from tarc.study.settings import Settings

expect = pytest.importorskip("playwright.sync_api").expect

MOONS = load_data(Settings()).points
TREE = linkage(MOONS, "single")


def picture(page, name):
    return page.locator(f".{name} canvas").first.evaluate("canvas => canvas.toDataURL()")


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def click_within(canvas, across, down):
    box = canvas.bounding_box()
    canvas.click(position={"x": across * box["width"], "y": down * box["height"]})


def test_playback_steps_plays_and_scrubs_without_the_server(visit):
    history = run_settings(Settings()).fit.history
    last = len(history.objective) - 1
    page = visit("?playback=true")
    status, slider = page.locator(".player .status"), page.get_by_role("slider", name="Iteration")
    expect(status).to_contain_text("at random")
    start = picture(page, "scatter")
    page.evaluate("() => { window.sent = 0; WebSocket.prototype.send = () => window.sent++; }")

    button(page, "Next iteration").click()
    expect(status).to_contain_text("Iteration 1:")
    reading = page.locator(".reading").first.inner_text()
    assert float(reading) == pytest.approx(history.objective[1], rel=0.005)
    assert picture(page, "scatter") != start
    button(page, "Previous iteration").press("Enter")
    assert picture(page, "scatter") == start

    button(page, "Play").click()
    expect(status).to_contain_text(re.compile(r"Iteration ([2-9]|\d\d)"))
    button(page, "Pause").click()
    paused = slider.input_value()
    page.wait_for_timeout(600)
    assert slider.input_value() == paused

    slider.press("End")
    slider.press("ArrowLeft")
    expect(slider).to_have_attribute("aria-valuetext", f"Iteration {last - 1} of {last}")
    button(page, "Play").click()
    expect(status).to_contain_text("None is misplaced. The fit has settled.")
    expect(button(page, "Play")).to_be_visible()
    assert page.evaluate("window.sent") == 0
    box = page.locator(".player").bounding_box()
    assert box["y"] + box["height"] <= 900


def test_filtration_sweeps_and_links_bars_points_and_cells(visit):
    page = visit("Filtration")
    status, slider = page.locator(".player .status"), page.get_by_role("slider", name="Distance ε")
    for share in 0.2, 0.4, 0.8:
        slider.fill(str(share))
        groups = fcluster(TREE, share * TREE[-1, 2], "distance").max()
        expect(status).to_contain_text(f"form {groups} groups")
    button(page, "Next merge").click()
    expect(status).to_contain_text("form 1 group,")

    before = [picture(page, name) for name in ("scatter", "blocks")]
    click_within(page.locator(".bars canvas"), 0.1, 0.115)
    size = np.bincount(fcluster(TREE, 3, "maxclust"))[1:].min()
    expect(status).to_contain_text(f"Bar 3 is a group of {size} points")
    expect(status).to_contain_text(f"= {1 - TREE[-2, 2] / TREE[-1, 2]:.2f}.")
    assert not {picture(page, "scatter"), picture(page, "blocks")} & set(before)
    page.get_by_label("Bar", exact=True).press("ArrowUp")
    expect(status).to_contain_text("Bar 2 is a group of 80 points")

    similarity = persistence_similarity(MOONS)
    hops = shortest_path(minimum_spanning_tree(squareform(pdist(MOONS))), "D", False, False, True)

    def check_pair():
        first, second = (int(n) - 1 for n in re.findall(r"point (\d+)", status.inner_text()))
        expect(status).to_contain_text(f"takes {hops[first, second]:.0f} hop")
        expect(status).to_contain_text(f"= {similarity[first, second]:.2f}.")

    for pair in (1, 80), (5, 6), (30, 150), (140, 90):
        for label, number in zip(("Point A", "Point B"), pair, strict=True):
            page.get_by_label(label).select_option(label=str(number))
        expect(status).to_contain_text(f"From point {pair[0]} to point {pair[1]}")
        check_pair()
    click_within(page.locator(".blocks canvas"), 0.3, 0.4)
    expect(status).not_to_contain_text("From point 140")
    check_pair()

    button(page, "Clear").click()
    for spot in page.locator(".scatter canvas").evaluate(FIRST_AND_LAST_INK):
        click_within(page.locator(".scatter canvas"), *spot)
    check_pair()


FIRST_AND_LAST_INK = """canvas => {
    const { width, height } = canvas;
    const alphas = canvas.getContext("2d").getImageData(0, 0, width, height).data
        .filter((_, index) => index % 4 === 3);
    return [alphas.indexOf(255), alphas.lastIndexOf(255)]
        .map(pixel => [pixel % width / width, Math.floor(pixel / width) / height]);
}"""


def test_a_lessons_player_keeps_its_value_in_the_link(visit, settle):
    page = visit("Learn?lesson=discs&lesson_value=0.1&data=iris", width=390, height=844)
    status = page.locator(".player .status")
    expect(status).to_contain_text("At ε = 0.1 the 160 points form 2 groups")
    page.get_by_role("slider", name="Distance ε").press("Home")
    page.wait_for_url(re.compile(r"lesson_value=0(&|$)"))
    page.get_by_role("button", name=re.compile("Next(?! merge)")).click()
    expect(status).to_contain_text("Bar 2 is")
    page.get_by_label("Bar", exact=True).select_option(index=3)
    page.wait_for_url(re.compile(r"lesson=heatmap&lesson_value=4(&|$)"))
    assert "data=iris" in page.url
    page.reload()
    settle(page)
    expect(status).to_contain_text("Bar 4 is")
    assert page.locator(".player").bounding_box()["width"] <= 390

    page.get_by_role("link", name="Open in Explore").click()
    expect(page.get_by_role("heading", name="Two moons")).to_be_visible(timeout=60_000)


def test_a_column_name_stays_text_in_the_player(visit):
    page = visit("Filtration")
    rows = "".join(f"{x:.3f},{y:.3f}\n" for x, y in MOONS[::8])
    table = {"name": "t.csv", "mimeType": "text/csv", "buffer": f"<i>a</i>,b\n{rows}".encode()}
    page.locator("[data-testid=stSidebar] input[type=file]").set_input_files(table)
    expect(page.locator(".scatter figcaption")).to_contain_text("<i>a</i> across", timeout=60_000)
    expect(page.locator(".player .status")).to_contain_text("the 20 points")
