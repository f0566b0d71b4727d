import json
from urllib.parse import parse_qsl, urlsplit

import pytest

CLUMPS = [(x + shift, y + shift) for shift in (0.5, 9.5) for x in (0, 1, 2) for y in (0, 1)]


def plotted(page):
    return page.eval_on_selector_all(
        ".js-plotly-plot", "charts => charts.map(chart => JSON.stringify(chart.data))"
    )


def query_of(page):
    return dict(parse_qsl(urlsplit(page.url).query, keep_blank_values=True))


def upload(page, name, text):
    file = {"name": name, "mimeType": "text/csv", "buffer": text.encode()}
    page.locator("input[type=file]").first.set_input_files(file)


def downloaded(page, label):
    with page.expect_download() as download:
        page.get_by_role("button", name=label).click()
    return download.value


def drag(page, points):
    page.mouse.move(*points[0])
    page.mouse.down()
    for point in points[1:]:
        page.mouse.move(*point, steps=4)
    page.mouse.up()


def test_five_panels_fit_the_screen_and_follow_a_slider(visit, settle):
    page = visit()
    panels = page.locator("[class*=st-key-panel_]").all()
    assert len(panels) == 5
    assert all((box := panel.bounding_box())["y"] + box["height"] <= 900 for panel in panels)
    before = plotted(page)
    page.get_by_role("slider", name="Noise σ").press("ArrowRight")
    page.wait_for_url("**sigma=0.025**")
    settle(page)
    assert all(old != new for old, new in zip(before, plotted(page), strict=True))
    page.go_back()
    settle(page)
    assert plotted(page) == before


def test_a_link_gives_the_same_result_and_settings_follow_between_pages(visit, settle):
    page = visit("?data=spirals&sigma=0.123&lambda_mu=0.2&order=input")
    page.get_by_role("button", name="New sample").click()
    page.wait_for_url("**seed=1**")
    settle(page)
    page.get_by_role("button", name="Share").click()
    link = page.locator("code").inner_text()
    expected = plotted(page)
    other = visit(link)
    assert plotted(other) == expected
    for title in "Data", "Explore":
        other.locator(".st-key-menu").get_by_role("link", name=title).click()
        settle(other)
    assert plotted(other) == expected


def test_settings_save_to_and_load_from_a_file(visit, settle):
    page = visit("?data=eights&lambda_mu=0.01")
    expected = plotted(page)
    page.get_by_role("button", name="Share").click()
    saved = downloaded(page, "Save settings").path().read_text()
    assert json.loads(saved)["lambda_mu"] == 0.01
    other = visit()
    other.get_by_role("button", name="Share").click()
    file = {"name": "s.json", "mimeType": "application/json", "buffer": saved.encode()}
    other.locator("[data-testid=stPopoverBody] input[type=file]").set_input_files(file)
    other.wait_for_url("**data=eights**")
    settle(other)
    assert plotted(other) == expected


def test_presenter_mode_is_large_sparse_and_kept_in_the_link(visit, settle):
    def type_size(page):
        return page.locator("h1").evaluate("title => parseFloat(getComputedStyle(title).fontSize)")

    page = visit("?controls=sigma,k")
    usual = type_size(page)
    page.get_by_role("button", name="Share").click()
    page.get_by_role("button", name="Start presenter mode").click()
    page.wait_for_url("**presenter=true**")
    other = visit(page.url)
    labels = other.locator("[data-testid=stSidebar] [data-testid=stWidgetLabel]").all_inner_texts()
    assert [label.strip() for label in labels] == ["Noise σ", "Clusters k"]
    assert type_size(other) > 1.25 * usual
    other.get_by_role("button", name="Leave presenter mode").click()
    other.get_by_role("slider", name="Step size τ").wait_for()


def test_clicking_a_regime_cell_opens_that_run(visit, settle):
    page = visit("Regimes?steps=3&seeds=1&y_range=0.01,1")
    cell = page.locator(".st-key-sweep .scatterlayer .point").nth(7).bounding_box()
    page.mouse.click(cell["x"] + cell["width"] / 2, cell["y"] + cell["height"] / 2, delay=80)
    page.locator(".st-key-panel_clusters").wait_for()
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


def test_an_upload_comes_back_labelled_with_its_text_as_text(visit, settle, browser, tmp_path):
    names = ["<b>w</b> www.example.org", "**h** [cm](x) :smile:", "![i](x.png) a@example.org $x$"]
    rows = [f"{x},{y},7" for x, y in CLUMPS]
    page = visit()
    upload(page, "*my* `file`.csv", "\n".join([",".join(names), *rows]))
    page.wait_for_url("**data=own**")
    settle(page)
    main = page.locator("[data-testid=stMain]")
    assert page.locator("h1").inner_text() == "*my* `file`.csv"
    assert page.locator(".st-key-panel_clusters .xtitle").text_content() == names[0]
    page.get_by_text("1 column left out").click()
    settle(page)
    assert names[2] in main.inner_text().replace("\u2060", "")
    assert main.locator("a[href*=example], img[src*='x.png'], .katex").count() == 0

    page.get_by_role("button", name="Download", exact=True).click()
    lines = downloaded(page, "clusters (CSV)").path().read_text().splitlines()
    cells, labels = zip(*(line.rsplit(",", 1) for line in lines[1:]), strict=True)
    assert (list(cells), "".join(labels) in ("0" * 6 + "1" * 6, "1" * 6 + "0" * 6)) == (rows, True)

    downloaded(page, "Report (HTML)").save_as(tmp_path / "report.html")
    with browser.new_context(offline=True) as offline:
        report = offline.new_page()
        report.goto((tmp_path / "report.html").as_uri())
        assert len(plotted(report)) == 5
        assert report.locator("#clusters .xtitle").text_content() == names[0]

    page.keyboard.press("Escape")
    page.locator(".st-key-menu").get_by_role("link", name="Data").click()
    page.get_by_role("columnheader", name=names[0]).wait_for()
    settle(page)
    assert names[1] in page.locator(".st-key-table_features").inner_text()
    assert main.locator("a[href*=example], img[src*='x.png'], .katex").count() == 0


def test_drawing_a_bridge_changes_the_barcode_and_can_be_undone(visit, settle):
    page = visit("Data")
    page.get_by_role("tab", name="Draw points").click()
    page.get_by_text("2 groups stay apart").wait_for()
    settle(page)
    box = page.locator(".nsewdrag").first.bounding_box()
    corners = [(0.33, 0.45), (0.67, 0.45), (0.67, 0.55), (0.33, 0.55), (0.33, 0.46)]
    drag(page, [(box["x"] + x * box["width"], box["y"] + y * box["height"]) for x, y in corners])
    page.get_by_text("No gap is clear").wait_for()
    page.get_by_role("button", name="Undo").click()
    page.get_by_text("2 groups stay apart").wait_for()
    page.get_by_role("button", name="Cluster this drawing").click()
    page.get_by_text("RobustTARC found 2 clusters").wait_for()


@pytest.mark.parametrize("path", ["", "Data", "Regimes?steps=3&seeds=1", "Compare?compare_data="])
def test_nothing_spills_sideways_on_a_phone(visit, path):
    main = visit(path, width=390, height=844).locator("[data-testid=stMain]")
    assert main.evaluate("main => main.scrollWidth <= main.clientWidth")


def test_controls_show_the_real_settings_on_every_page(visit, settle):
    page = visit("?data=spirals&seed=7&sigma=0.1&compare_data=&compare_seeds=1")
    for title in "Compare", "Filtration", "Explore", "Filtration":
        page.locator(".st-key-menu").get_by_role("link", name=title).click()
        settle(page)
        assert page.get_by_role("slider", name="Noise σ").get_attribute("aria-valuetext") == "0.1"
        assert page.get_by_role("spinbutton", name="Seed").input_value() == "7"


def test_the_keyboard_reaches_a_menu_with_one_tab(visit, settle):
    page = visit()
    page.get_by_role("button", name="Download", exact=True).press("Enter")
    page.get_by_role("button", name="Report (HTML)").wait_for()
    settle(page)
    page.keyboard.press("Tab")
    assert "Points and clusters" in page.evaluate("document.activeElement.innerText")
