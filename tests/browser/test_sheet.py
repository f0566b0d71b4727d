from tests.browser.helpers import CLUMPS, button, downloaded, upload

# The third column measures nothing, and a header of numbers passes for data.
ROWS = [f"{x},{y},{(i * 37) % 50 + 0.5}" for i, (x, y) in enumerate(CLUMPS)]
PLOTS = "\n".join(["width,height,batch", *ROWS])
NUMBERED = "\n".join(["10.5,20.5,30.5", *ROWS])


def head(page, name):
    return page.locator(".file-sheet th").get_by_role("button", name=name, exact=True)


def test_a_wrong_header_and_a_wrong_column_are_mended_on_the_sheet(visit, settle):
    page = visit("Data")
    upload(page, "spectra.csv", NUMBERED)
    page.get_by_text("13 of 13 rows, on 3 of 3 columns").wait_for()
    head(page, "1").click()
    button(page, "Use as the header").click()
    head(page, "1 header").wait_for()
    head(page, "30.5 feature").focus()
    page.keyboard.press("Enter")
    page.keyboard.press("Enter")
    head(page, "30.5 left out").wait_for()
    head(page, "4").click()
    head(page, "5").click(modifiers=["Shift"])
    button(page, "Set aside").click()
    page.get_by_text('10 of 12 rows, on 2 of 3 columns: "10.5" and "20.5".').wait_for()
    page.get_by_text("--header-row 1 --leave-out 30.5 --set-aside 4-5").wait_for()
    page.get_by_role("button", name="Cluster it in Explore").click()
    page.get_by_text("found 2 clusters").wait_for()


def test_choices_and_names_return_after_a_reload_and_from_a_file(visit, settle):
    def assert_back(page):
        page.get_by_text("Upload plots.csv again").wait_for()
        page.keyboard.press("Escape")
        settle(page)
        upload(page, "plots.csv", PLOTS)
        page.get_by_text("on 2 of 3 columns").wait_for()
        page.locator("td", has_text="0: Small").first.wait_for(state="attached")
        settle(page)
        assert page.get_by_label("Name of cluster 0").input_value() == "Small"

    page = visit("Clusters")
    upload(page, "plots.csv", PLOTS)
    page.get_by_role("button", name="Change columns").click()
    page.get_by_test_id("stPopoverBody").get_by_text("batch").click()
    page.get_by_text("on 2 of 3 columns").wait_for()
    page.keyboard.press("Escape")
    settle(page)
    page.get_by_label("Name of cluster 0").fill("Small")
    page.keyboard.press("Enter")
    page.wait_for_function("sessionStorage['tarc-saved'].includes('Small')")
    assert "batch" not in page.url and "Small" not in page.url
    page.reload()
    assert_back(page)

    page.get_by_role("button", name="Share").click()
    file = downloaded(page, "Save settings").path().read_bytes()
    other = visit("Clusters")
    other.get_by_role("button", name="Share").click()
    other.get_by_test_id("stPopoverBody").locator("input[type=file]").set_input_files(
        {"name": "tarc-settings.json", "mimeType": "application/json", "buffer": file}
    )
    assert_back(other)


def test_answers_are_ranked_in_the_order_of_the_clicks(visit):
    answers = ["wee", "big", "mid"]
    page = visit("Data")
    rows = (f"{row},{answers[i % 3]}" for i, row in enumerate(ROWS))
    upload(page, "plots.csv", "\n".join(["width,height,batch,crop", *rows]))
    page.locator(".file-sheet thead button", has_text="crop").click()
    button(page, "Order the answers").click()
    dialog = page.get_by_role("dialog")
    for rank, answer in enumerate(["wee", "mid", "big"], 1):
        dialog.locator("button", has_text=answer).click()
        dialog.get_by_text(f"{rank} {answer}").wait_for()
    button(page, "Use this order").click()
    page.get_by_text('--order "crop=wee<mid<big"').wait_for()
