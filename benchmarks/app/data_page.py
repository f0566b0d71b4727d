"""How long the Data page's sheet takes on a tall and on a wide upload, in a browser.

python -m benchmarks.app.data_page [tall|wide]
"""

import io
import sys
import time
from collections.abc import Callable

import pandas as pd
import psutil
from playwright.sync_api import Locator, Page

from benchmarks.app.clusters_page import PATIENCE_SECONDS, SHAPES, table
from benchmarks.app.local_app import chromium, serve, wait_until_idle


def steps(page: Page, content: bytes) -> dict[str, Callable[[], object]]:
    def head(name: str) -> Locator:
        return page.locator(".file-sheet th").get_by_role("button", name=name, exact=True)

    def upload() -> None:
        file = page.locator("input[type=file]").first
        file.set_input_files({"name": "table.csv", "mimeType": "text/csv", "buffer": content})
        head("1 header").wait_for()

    def change(name: str, action: str, becomes: str) -> None:
        head(name).click()
        page.get_by_role("button", name=action, exact=True).click()
        head(becomes).wait_for()

    def go_to_row() -> None:
        page.get_by_label("Go to row").fill("1500")
        page.keyboard.press("Enter")
        head("1500").wait_for()

    return {
        "Upload": upload,
        "Another header": lambda: change("1 header", "There is no header", "1 set aside"),
        "The header again": lambda: change("1 set aside", "Use as the header", "1 header"),
        "A column left out": lambda: change("measure 1 feature", "Leave out", "measure 1 left out"),
        "A row set aside": lambda: change("3", "Set aside", "3 set aside"),
        "Another page of rows": go_to_row,
    }


def main() -> None:
    for shape in sys.argv[1:] or SHAPES:
        content, started = table(*SHAPES[shape]), time.process_time()
        pd.read_csv(io.BytesIO(content))
        peer = time.process_time() - started
        with serve() as server, chromium() as browser:
            page = browser.new_page(viewport={"width": 1440, "height": 900})
            page.set_default_timeout(1_000 * PATIENCE_SECONDS)
            page.goto(f"{server.url}/Data")
            wait_until_idle(page)
            process = psutil.Process(server.pid)
            print(f"\n| {SHAPES[shape]} | Seconds | Server's CPU seconds | Times read_csv's |")
            print("| --- | --- | --- | --- |")
            for name, step in steps(page, content).items():
                started, used = time.perf_counter(), sum(process.cpu_times()[:2])
                step()
                seconds = time.perf_counter() - started
                wait_until_idle(page)
                used = sum(process.cpu_times()[:2]) - used
                print(f"| {name} | {seconds:.1f} | {used:.2f} | {used / peer:.1f} |", flush=True)


if __name__ == "__main__":
    main()
