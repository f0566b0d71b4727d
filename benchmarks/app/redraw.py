"""Time the app in a real browser against a bare Streamlit page: python -m benchmarks.app.redraw"""

import argparse
import statistics
import time

from playwright.sync_api import Browser, Page

from benchmarks.app.local_app import chromium, serve, serve_bare_page, wait_until_idle

REDRAW_TARGET = 1.5
STEP_TARGET = 0.2
MAP_TARGET = 10
WARM_UP_MOVES = 2
MAP_SEEDS = (100, 200, 300, 400)
TRACKS = {
    "One step of a lesson": "Learn?lesson=tug",
    "One step of a lesson with 1,000 links": "Learn?lesson=graph",
    "One step of a scrub of σ": "?scrub=sigma",
    "One step of a scrub of λμ, 2,000 points": "?scrub=lambda_mu&n=2000",
}

# Streamlit replaces a Plotly chart whose figure changed, and the player says when it has drawn all
# its panels. A redraw is over once the browser has painted them. The clock starts when the slider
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


def time_step(browser: Browser, url: str) -> float:
    page = open_page(browser, url)
    seconds = page.locator(".rail input").evaluate(TIME_STEPS)
    page.close()
    return statistics.median(seconds)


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
    parser.add_argument("--no-maps", action="store_true", help="leave out the regime maps")
    options = parser.parse_args()
    with serve() as app, serve_bare_page() as bare, chromium() as browser:
        pages = (open_page(browser, app.url), 5), (open_page(browser, bare.url), 6)
        times = [[time_move(*page) for page in pages] for _ in range(WARM_UP_MOVES + options.moves)]
        explore, yardstick = map(statistics.median, zip(*times[WARM_UP_MOVES:], strict=True))
        rows = [("Explore, five panels redrawn", explore, REDRAW_TARGET)]
        for name, path in TRACKS.items():
            rows.append((name, time_step(browser, f"{app.url}/{path}"), STEP_TARGET))
        if not options.no_maps:
            first, *later = (time_map(browser, app.url, seed) for seed in MAP_SEEDS)
            rows.append(("Default regime map, a server's first", first, MAP_TARGET))
            rows.append(("Default regime map, later ones", statistics.median(later), MAP_TARGET))

    print("| Measure | Seconds | Ratio | Target | Met |\n| --- | --- | --- | --- | --- |")
    print(f"| Bare page, six charts redrawn | {yardstick:.3f} | | | |")
    for name, seconds, target in rows:
        unit, unit_name = (explore, "Explore") if "map" in name else (yardstick, "the bare page")
        met = "yes" if seconds / unit <= target else "no"
        print(
            f"| {name} | {seconds:.3f} | {seconds / unit:.2f} × {unit_name} | ≤ {target} | {met} |"
        )


if __name__ == "__main__":
    main()
