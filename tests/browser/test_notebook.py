import pandas as pd
import pytest

from tarc import TARC, explore, load_example
from tests.browser.helpers import plotted

expect = pytest.importorskip("playwright.sync_api").expect


@pytest.fixture(scope="module")
def view():
    X, truth = load_example("moons")
    table = pd.DataFrame(X, columns=['</script><img src="//x" onerror="fail()">', "&amp;"])
    return explore(TARC(), table, truth)


@pytest.fixture
def page(browser):
    problems = []
    with browser.new_context(offline=True, color_scheme="light") as context:
        page = context.new_page()
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.on("request", lambda ask: ask.url.startswith("http") and problems.append(ask.url))
        yield page
    assert not problems


def test_two_in_one_notebook_move_apart_and_follow_its_theme(view, page):
    page.set_content(2 * f"<div>{view._repr_html_()}</div>")
    first, second = page.frames[1:]
    for frame in first, second:
        expect(frame.locator(".verdict")).to_contain_text("T-ARC places all 160")
    first.get_by_role("slider", name="λμ").press("End")
    expect(first.locator(".verdict")).not_to_contain_text("places all 160")
    expect(second.locator(".verdict")).to_contain_text("T-ARC places all 160")
    expect(page.get_by_text("trust this notebook").first).to_be_hidden()

    second.wait_for_function("document.documentElement.scrollHeight <= innerHeight")
    page.add_style_tag(content="body { color: white; background: #111 }")
    expect(second.locator("body")).to_have_css("background-color", "rgb(17, 17, 17)")


def test_a_saved_file_has_three_live_sliders(view, page, tmp_path):
    view.save(tmp_path / "run.html")
    page.goto((tmp_path / "run.html").as_uri())
    expect(page.locator(".verdict")).to_contain_text("K-means misplaces")
    expect(page.get_by_role("slider")).to_have_count(3)
    for slider in page.get_by_role("slider").all():
        before = plotted(page)
        slider.press("Home")
        page.evaluate("new Promise(requestAnimationFrame)")
        assert plotted(page) != before
