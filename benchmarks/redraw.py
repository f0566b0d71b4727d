"""Time the app in a real browser against a bare Streamlit page: python -m benchmarks.redraw"""

import argparse
import statistics
import time

from playwright.sync_api import Browser, Page

from benchmarks.local_app import chromium, serve, serve_bare_page, wait_until_idle

REDRAW_TARGET = 1.5
MAP_TARGET = 20
WARM_UP_MOVES = 2
MAP_SEEDS = (100, 200, 300, 400)

# Streamlit replaces a chart whose figure changed, so a redraw is over once enough new ones hold
# a drawing and the browser has painted them. The clock starts when the slider is let go.
WATCH_REDRAW = """count => {
    const charts = () => [...document.querySelectorAll('.js-plotly-plot')];
    const before = charts().map(chart => chart.data);
    window.redraw = new Promise((resolve, reject) => {
        setTimeout(() => reject(new Error('The charts were not redrawn.')), 30000);
        addEventListener('pointerup', release => {
            const check = () => {
                const drawn = charts().filter(chart => !before.includes(chart.data)
                    && chart.querySelector('.scatterlayer .trace, .heatmaplayer image'));
                if (drawn.length < count) return requestAnimationFrame(check);
                setTimeout(() => resolve((performance.now() - release.timeStamp) / 1000));
            };
            check();
        }, {once: true, capture: true});
    });
}"""


def open_page(browser: Browser, url: str) -> Page:
    page = browser.new_page(viewport={"width": 1440, "height": 900})
    page.goto(url)
    wait_until_idle(page)
    return page


def time_move(page: Page, charts: int) -> float:
    """Drag σ a little to the right, to a value that no cache has seen."""
    page.bring_to_front()
    thumb = page.get_by_role("slider", name="Noise σ").locator("../..").bounding_box()
    assert thumb
    x, y = thumb["x"] + thumb["width"] / 2, thumb["y"] + thumb["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 7, y)
    page.evaluate(WATCH_REDRAW, charts)
    page.mouse.up()
    seconds = page.evaluate("window.redraw")
    wait_until_idle(page)
    return seconds


def time_map(browser: Browser, url: str, seed: int) -> float:
    """From the click on Regimes to the finished default map, with seeds that are new."""
    page = open_page(browser, f"{url}/?seed={seed}")
    started = time.perf_counter()
    page.locator(".st-key-menu").get_by_role("link", name="Regimes").click()
    page.wait_for_function(
        "document.querySelectorAll('.st-key-sweep .textpoint text').length == 100",
        polling=50,
        timeout=300_000,
    )
    seconds = time.perf_counter() - started
    page.close()
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--moves", type=int, default=15, choices=range(1, 21), metavar="N")
    moves = parser.parse_args().moves
    with serve() as app, serve_bare_page() as bare, chromium() as browser:
        pages = (open_page(browser, app.url), 5), (open_page(browser, bare.url), 6)
        times = [[time_move(*page) for page in pages] for _ in range(WARM_UP_MOVES + moves)]
        explore, yardstick = map(statistics.median, zip(*times[WARM_UP_MOVES:], strict=True))
        first_map, *later_maps = (time_map(browser, app.url, seed) for seed in MAP_SEEDS)
    later_map = statistics.median(later_maps)

    print("| Measure | Seconds | Ratio | Target | Met |\n| --- | --- | --- | --- | --- |")
    print(f"| Bare page, six charts redrawn | {yardstick:.3f} | | | |")
    for name, seconds, unit, unit_name, target in (
        ("Explore, five panels redrawn", explore, yardstick, "the bare page", REDRAW_TARGET),
        ("Default regime map, a server's first", first_map, explore, "Explore", MAP_TARGET),
        ("Default regime map, later ones", later_map, explore, "Explore", MAP_TARGET),
    ):
        met = "yes" if seconds / unit <= target else "no"
        print(
            f"| {name} | {seconds:.3f} | {seconds / unit:.2f} × {unit_name} | ≤ {target} | {met} |"
        )


if __name__ == "__main__":
    main()
