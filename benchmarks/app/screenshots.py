"""Retake the pictures in docs/screenshots: python -m benchmarks.app.screenshots"""

from benchmarks.app.local_app import PROJECT, chromium, serve, wait_until_idle
from tarc.ui.shell.navigation import PAGES

QUERIES = {"Filtration": "?data=eights&filtration=loops", "Clusters": "?data=fertility"}


def main() -> None:
    folder = PROJECT / "docs" / "screenshots"
    folder.mkdir(exist_ok=True)
    with serve() as server, chromium() as browser:
        for title in PAGES:
            page = browser.new_page(viewport={"width": 1440, "height": 900})
            route = "" if title == "Explore" else title
            page.goto(f"{server.url}/{route}{QUERIES.get(title, '')}")
            wait_until_idle(page, seconds=600)
            if title == "Data":
                page.get_by_role("button", name="leaves.csv").click()
                wait_until_idle(page)
            page.screenshot(path=folder / f"{title.lower()}.png")
            page.close()


if __name__ == "__main__":
    main()
