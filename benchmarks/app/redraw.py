"""Time the app in a real browser against a bare Streamlit page: python -m benchmarks.app.redraw"""

import argparse
import statistics
from collections.abc import Callable

from playwright.sync_api import Browser, Page

from benchmarks.app.local_app import chromium, serve, serve_bare_page, wait_until_idle

REDRAW_TARGET = 1.5
STEP_TARGET = 0.2
WARM_UP_MOVES = 2
BARE_CHARTS = 6
TRACKS = {
    "One step of a lesson": "Learn?lesson=tug",
    "One step of a lesson with 1,000 links": "Learn?lesson=graph",
}

# Streamlit replaces a Plotly chart whose figure changed, and the player says when it has drawn all
# its panels. A redraw is over once the browser has painted them. The clock starts when the mouse
# is let go.
WATCH_REDRAW = """count => {
    const charts = () => [...document.querySelectorAll('.js-plotly-plot')];
    const before = charts().map(chart => chart.data);
    let played = false;
    addEventListener('framedrawn', () => played = true, {once: true});
    window.redraw = new Promise((resolve, reject) => {
        setTimeout(() => reject(new Error('The charts were not redrawn.')), 30000);
        addEventListener('pointerup', release => {
            const check = () => {
                const drawn = charts().filter(chart => !before.includes(chart.data)
                    && chart.querySelector('.scatterlayer .trace, .heatmaplayer image'));
                if (!played && drawn.length < count) return requestAnimationFrame(check);
                setTimeout(() => resolve((performance.now() - release.timeStamp) / 1000));
            };
            check();
        }, {once: true, capture: true});
    });
}"""

# From the slider's input to the end of the browser's next paint, for each frame in turn.
TIME_STEPS = """async slider => {
    const seconds = [];
    for (let frame = 0; frame <= slider.max; frame++) {
        await new Promise(resolve => setTimeout(resolve, 50));
        let drawn = false;
        addEventListener('framedrawn', () => drawn = true, {once: true});
        const started = performance.now();
        slider.value = frame;
        slider.dispatchEvent(new Event('input'));
        await new Promise(resolve => requestAnimationFrame(() => setTimeout(resolve)));
        if (drawn) seconds.push((performance.now() - started) / 1000);
    }
    return seconds;
}"""


def open_page(browser: Browser, url: str) -> Page:
    page = browser.new_page(viewport={"width": 1440, "height": 900})
    page.goto(url)
    wait_until_idle(page)
    return page


def time_bare_redraw(page: Page) -> float:
    """Drag its slider a little to the right."""
    page.bring_to_front()
    thumb = page.get_by_role("slider", name="Noise σ").locator("../..").bounding_box()
    assert thumb
    x, y = thumb["x"] + thumb["width"] / 2, thumb["y"] + thumb["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 7, y)
    return _time_release(page)


def time_explore_redraw(page: Page) -> float:
    """Press New sample, which no cache has seen and which is never fitted ahead."""
    page.bring_to_front()
    page.get_by_role("button", name="New sample").first.hover()
    page.mouse.down()
    return _time_release(page)


def _time_release(page: Page) -> float:
    page.evaluate(WATCH_REDRAW, BARE_CHARTS)
    page.mouse.up()
    seconds = page.evaluate("window.redraw")
    wait_until_idle(page)
    return seconds


def median_redraw(browser: Browser, url: str, move: Callable[[Page], float], moves: int) -> float:
    """The page is closed afterwards, as Explore would go on fitting ahead."""
    with open_page(browser, url) as page:
        return statistics.median([move(page) for _ in range(WARM_UP_MOVES + moves)][WARM_UP_MOVES:])


def time_step(browser: Browser, url: str) -> float:
    page = open_page(browser, url)
    seconds = page.locator(".rail input").evaluate(TIME_STEPS)
    page.close()
    return statistics.median(seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--moves", type=int, default=15, choices=range(1, 21), metavar="N")
    moves = parser.parse_args().moves
    with serve() as app, serve_bare_page() as bare, chromium() as browser:
        unit = median_redraw(browser, bare.url, time_bare_redraw, moves)
        explore = median_redraw(browser, app.url, time_explore_redraw, moves)
        rows = [("Explore, after New sample", explore, REDRAW_TARGET)]
        for name, path in TRACKS.items():
            rows.append((name, time_step(browser, f"{app.url}/{path}"), STEP_TARGET))

    print("| Measure | Seconds | Ratio | Target | Met |\n| --- | --- | --- | --- | --- |")
    print(f"| Bare page, six charts redrawn | {unit:.3f} | | | |")
    for name, seconds, target in rows:
        ratio, met = f"{seconds / unit:.2f} × the bare page", seconds / unit <= target
        print(f"| {name} | {seconds:.3f} | {ratio} | ≤ {target} | {'yes' if met else 'no'} |")


if __name__ == "__main__":
    main()
