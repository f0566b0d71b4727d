"""The requests that a browser makes for Explore's sliders, as assets/players/live plans them."""

import asyncio
import time
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, closing
from typing import Any
from urllib.parse import urlencode, urlsplit

DRAG_SECONDS = 0.6
LOOK_AGAIN_SECONDS = 0.005


class Hand:
    """It asks for the stop that it is at, and keeps asking for every other one ahead. That is
    at least as much as a browser asks."""

    def __init__(self, url: str, sliders: list[dict[str, Any]], board: dict[str, Any]) -> None:
        self._server, self._address = urlsplit(url), board["address"]
        self._stops = {slider["name"]: slider["stops"] for slider in sliders}
        self._values, self._moved = dict(board["values"]), "sigma"
        self._known = {urlencode(self._values)}
        self._is_settled = True

    @asynccontextmanager
    async def fetching(self) -> AsyncIterator[None]:
        async with asyncio.TaskGroup() as group:
            now = group.create_task(self._lane("now", lambda: [urlencode(self._values)]))
            ahead = group.create_task(self._lane("ahead", self._ahead))
            yield
            now.cancel()
            ahead.cancel()

    async def drag(self, name: str, end: int) -> float:
        """Pass over every stop on the way to the one at place `end`, and give its value."""
        stops, self._moved, self._is_settled = self._stops[name], name, False
        start = stops.index(self._values[name])
        way = 1 if end > start else -1
        for place in range(start + way, end + way, way):
            await asyncio.sleep(DRAG_SECONDS / abs(end - start))
            self._values[name] = stops[place]
        return stops[end]

    def settle(self) -> None:
        self._is_settled = True

    async def seconds_until_shown(self) -> float:
        started = time.perf_counter()
        while urlencode(self._values) not in self._known:
            await asyncio.sleep(LOOK_AGAIN_SECONDS)
        return time.perf_counter() - started

    def _ahead(self) -> list[str]:
        """Nearest first: along every slider, or only the held one."""
        wanted = []
        for name in self._stops if self._is_settled else [self._moved]:
            here = self._stops[name].index(self._values[name])
            wanted += [(abs(at - here), name, stop) for at, stop in enumerate(self._stops[name])]
        return [urlencode(self._values | {name: stop}) for _, name, stop in sorted(wanted)[1:]]

    async def _lane(self, lane: str, wanted: Callable[[], list[str]]) -> None:
        while True:
            if query := next((each for each in wanted() if each not in self._known), None):
                await self._get(f"/{self._address}/{lane}?{query}")
                self._known.add(query)
            else:
                await asyncio.sleep(LOOK_AGAIN_SECONDS if lane == "now" else DRAG_SECONDS)

    async def _get(self, path: str) -> None:
        reader, writer = await asyncio.open_connection(self._server.hostname, self._server.port)
        with closing(writer):
            headers = f"Host: {self._server.netloc}\r\nAccept-Encoding: gzip\r\nConnection: close"
            writer.write(f"GET {path} HTTP/1.1\r\n{headers}\r\n\r\n".encode())
            status = (await reader.read()).partition(b"\r\n")[0]
        if b" 200 " not in status:
            raise RuntimeError(f"A stop was not fitted: {status.decode()}")
