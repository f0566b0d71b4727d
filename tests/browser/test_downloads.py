from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

from tests.browser.helpers import button, downloaded, plotted

expect = pytest.importorskip("playwright.sync_api").expect


@pytest.mark.parametrize(
    ("path", "charts", "count"),
    [
        (
            "?data=fashion",
            {0: "Clusters", 1: "alike", 2: "distance ε", 3: "r allows", 5: "T-ARC"},
            15,
        ),
        ("Regimes?steps=3&seeds=1", {0: "Noise σ"}, 2),
        ("Filtration", {0: "discs"}, 3),
    ],
)
def test_charts_download_as_slides(visit, path, charts, count):
    page = visit(path)
    menus = page.locator("details.download")
    expect(menus).to_have_count(count)
    for index, text in charts.items():
        files = {}
        for kind in "SVG", "PNG":
            menus.nth(index).locator("summary").click()
            files[kind] = downloaded(page, kind).path()
        svg = ElementTree.parse(files["SVG"]).getroot()
        assert svg.tag == "{http://www.w3.org/2000/svg}svg"
        assert text in " ".join(svg.itertext())
        pixels = np.asarray(Image.open(files["PNG"]).convert("RGB"), dtype=int)
        assert pixels.shape == (1080, 1920, 3)
        assert (np.ptp(pixels, axis=2) > 60).mean() > 0.001  # there is colour, not only text


def test_a_scrub_and_the_report_work_offline(visit, settle, open_offline):
    page = visit("?scrub=lambda_mu")
    page.get_by_role("button", name="Download", exact=True).click()
    scrub = open_offline(downloaded(page, "play offline"))
    expect(scrub.locator(".clusters .sentence")).to_contain_text("placed all 160")
    before = plotted(scrub)
    scrub.get_by_role("slider", name="scrubbed").press("End")
    expect(scrub.locator(".clusters .sentence")).to_contain_text("misplaced")
    assert plotted(scrub) != before
    expect(button(scrub, "Use this value")).to_be_hidden()

    report = open_offline(downloaded(page, "Report"))
    expect(report.locator("figure:not(.distribution) canvas")).to_have_count(5)
    report.set_viewport_size({"width": 900, "height": 700})
    assert report.get_by_label("Scores and timings").evaluate(
        "box => box.scrollWidth <= box.clientWidth"
    )
