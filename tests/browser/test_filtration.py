import re

import numpy as np
import pytest
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.sparse.csgraph import minimum_spanning_tree, shortest_path
from scipy.spatial.distance import pdist, squareform

from tarc import persistence_similarity
from tarc.experiments.run import load_data
from tarc.settings import Settings
from tests.browser.helpers import FIRST_AND_LAST_INK, button, click_within, picture

expect = pytest.importorskip("playwright.sync_api").expect


MOONS = load_data(Settings()).points


TREE = linkage(MOONS, "single")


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
