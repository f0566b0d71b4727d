from urllib.parse import urlsplit

from tests.browser.helpers import downloaded, query_of


def test_clicking_a_regime_cell_opens_that_run(visit, settle):
    page = visit("Regimes?steps=3&seeds=1&y_range=0.01,1")
    cell = page.locator(".st-key-sweep .scatterlayer .point").nth(7).bounding_box()
    page.mouse.click(cell["x"] + cell["width"] / 2, cell["y"] + cell["height"] / 2, delay=80)
    page.locator("figure.clusters").wait_for()
    settle(page)
    assert urlsplit(page.url).path == "/"
    assert {"data": "two_sets", "sigma": "0.3", "lambda_mu": "0.1"}.items() <= query_of(
        page
    ).items()


def test_a_sweep_can_be_stopped_and_its_part_downloaded(visit, settle):
    page = visit("Data")
    page.goto(page.url.partition("Data")[0] + "Regimes?steps=20&seeds=10&seed=77")
    page.locator(".js-plotly-plot").first.wait_for()
    page.locator("[data-testid=stMain]").get_by_role("button", name="Stop").click()
    page.get_by_role("button", name="Continue").wait_for()
    settle(page)
    lines = downloaded(page, "Results (CSV)").path().read_text().splitlines()
    assert lines[0].startswith("sigma,lambda_mu,seed,accuracy")
    assert 1 < len(lines) < 4_000
