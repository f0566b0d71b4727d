import re

import pytest

expect = pytest.importorskip("playwright.sync_api").expect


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
