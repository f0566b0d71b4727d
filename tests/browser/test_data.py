from tests.browser.helpers import CLUMPS, downloaded, drag, upload, words_in_first_chart


def test_an_upload_comes_back_labelled_with_its_text_as_text(visit, settle, browser, tmp_path):
    names = ["<b>w</b> www.example.org", "**h** [cm](x) :smile:", "![i](x.png) a@example.org $x$"]
    rows = [f"{x},{y},7" for x, y in CLUMPS]
    page = visit()
    upload(page, "*my* `file`.csv", "\n".join([",".join(names), *rows]))
    page.wait_for_url("**data=own**")
    settle(page)
    main = page.locator("[data-testid=stMain]")
    assert page.locator("h1").inner_text() == "*my* `file`.csv"
    assert names[0] in words_in_first_chart(page)
    page.get_by_text("1 notice").click()
    settle(page)
    assert names[2] in page.get_by_test_id("stPopoverBody").inner_text().replace("\u2060", "")
    assert page.locator("a[href*=example], img[src*='x.png'], .katex").count() == 0
    page.keyboard.press("Escape")
    settle(page)

    page.get_by_role("button", name="Download", exact=True).click()
    lines = downloaded(page, "clusters (CSV)").path().read_text().splitlines()
    cells, labels = zip(*(line.rsplit(",", 1) for line in lines[1:]), strict=True)
    assert (list(cells), "".join(labels) in ("0" * 6 + "1" * 6, "1" * 6 + "0" * 6)) == (rows, True)

    downloaded(page, "Report (HTML)").save_as(tmp_path / "report.html")
    with browser.new_context(offline=True) as offline:
        report = offline.new_page()
        report.goto((tmp_path / "report.html").as_uri())
        # The panels, and each column against the rest.
        assert report.locator("figure:not([class*=method-]) canvas").count() == 5 + 2
        assert names[0] in words_in_first_chart(report)

    page.keyboard.press("Escape")
    page.locator(".st-key-menu").get_by_role("link", name="Data").click()
    page.get_by_role("cell", name=names[0]).wait_for()
    settle(page)
    assert names[1] in page.locator(".file-sheet thead").inner_text()
    assert main.locator("a[href*=example], img[src*='x.png'], .katex").count() == 0


def test_a_warning_is_mended_in_one_click_and_the_download_suits_excel(visit, settle):
    rows = [f"Bäck {i},{x},{y}" for i, (x, y) in enumerate([*CLUMPS, (999, 1)])]
    page = visit()
    upload(page, "sites.csv", "\n".join(["site,width,height", *rows]))
    page.get_by_role("button", name="Treat 999 as missing").click()
    page.get_by_text("12 of 13 rows").wait_for()
    settle(page)
    assert page.get_by_text("looks like a code").count() == 0
    page.get_by_role("button", name="Download", exact=True).click()
    text = downloaded(page, "clusters (CSV)").path().read_bytes().decode()
    assert text.startswith("\ufeffsite,") and text.endswith("Bäck 12,999,1,\n")


def test_drawing_a_bridge_changes_the_barcode_and_can_be_undone(visit, settle):
    page = visit("Data")
    page.get_by_role("tab", name="Draw points").click()
    page.get_by_text("2 groups stay apart").wait_for()
    settle(page)
    box = page.locator(".nsewdrag").first.bounding_box()
    corners = [(0.33, 0.45), (0.67, 0.45), (0.67, 0.55), (0.33, 0.55), (0.33, 0.46)]
    drag(page, [(box["x"] + x * box["width"], box["y"] + y * box["height"]) for x, y in corners])
    page.locator(".sentence").get_by_text("The second bar shrank").wait_for()
    settle(page)
    page.get_by_role("button", name="Undo").click()
    page.locator(".sentence").get_by_text("The second bar shrank").wait_for(state="hidden")
    page.get_by_role("button", name="Cluster this drawing").click()
    page.get_by_text("RobustTARC found 2 clusters").wait_for()
