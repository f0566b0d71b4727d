import json

import pytest

from tests.browser.helpers import downloaded, plotted


def test_a_link_gives_the_same_result_and_settings_follow_between_pages(visit, settle):
    page = visit("?data=spirals&sigma=0.123&lambda_mu=0.2&order=input")
    page.get_by_role("button", name="New sample").click()
    page.wait_for_url("**seed=1**")
    settle(page)
    page.get_by_role("button", name="Share").click()
    link = page.locator("pre code").inner_text()
    expected = plotted(page)
    other = visit(link)
    assert plotted(other) == expected
    for title in "Data", "Explore":
        other.locator(".st-key-menu").get_by_role("link", name=title).click()
        settle(other)
    assert plotted(other) == expected


@pytest.mark.parametrize("link", ["Open in Explore", "Data"])
def test_one_back_returns_from_a_link_to_the_same_address(visit, settle, link):
    page = visit("Learn?lesson=tug&data=iris")
    address = page.url
    page.get_by_role("link", name=link).click()
    page.wait_for_url(lambda url: "/Learn" not in url)
    settle(page)
    page.go_back()
    settle(page)
    assert page.url == address


def test_the_menu_keeps_to_one_line_on_a_projector(visit):
    page = visit("Filtration?presenter=true", 1280, 720)
    assert page.locator(".st-key-menu").bounding_box()["height"] < 65


def test_the_methods_get_equal_room_on_compare(visit):
    page = visit("Compare?compare_data=spirals&compare_seeds=1")
    pictures = page.get_by_test_id("stMain").locator(".thumbnail canvas").all()
    widths = [each.bounding_box()["width"] for each in pictures]
    assert max(widths) < 1.25 * min(widths)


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
        assert page.get_by_label("Seed", exact=True).input_value() == "7"  # under Advanced


def test_the_keyboard_reaches_a_menu_with_one_tab(visit, settle):
    page = visit()
    page.get_by_role("button", name="Download", exact=True).press("Enter")
    page.get_by_role("button", name="Report (HTML)").wait_for()
    settle(page)
    page.keyboard.press("Tab")
    assert "Points and clusters" in page.evaluate("document.activeElement.innerText")
