from tests.browser.helpers import plotted


def test_five_panels_fit_the_screen_and_follow_a_slider(visit, settle):
    page = visit()
    panels = page.locator(".player figure").all()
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
