"""Bounded caches. Only results on small examples are shared between visitors."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import streamlit as st

from tarc.study.settings import OWN_DATA, Settings

T = TypeVar("T")

SHARED_POINTS = 600
SHARED_ENTRIES = {
    "data": 32,
    "run": 64,
    "panels": 64,
    "cloud": 8,
    "playback": 32,
    "filtration": 32,
    "exhibit": 128,
    "measurement": 40_000,
}
SHARED_LIGHT_ENTRIES = 512
PRIVATE_ENTRIES = {"outcome": 64, "measurement": 20_000}
PRIVATE_HEAVY_ENTRIES = 2


class RecentlyUsed:
    """A thread-safe cache of the last `capacity` entries used."""

    def __init__(self, capacity: int) -> None:
        self._capacity = capacity
        self._entries: OrderedDict[Hashable, Any] = OrderedDict()
        self._lock = threading.Lock()

    def peek(self, key: Hashable) -> Any:
        with self._lock:
            if key in self._entries:
                self._entries.move_to_end(key)
            return self._entries.get(key)

    def get(self, key: Hashable, compute: Callable[[], T]) -> T:
        if (value := self.peek(key)) is None:
            value = compute()  # outside the lock, so that one slow fit holds up nobody else
            self.put(key, value)
        return value

    def put(self, key: Hashable, value: object) -> None:
        with self._lock:
            self._entries[key] = value
            while len(self._entries) > self._capacity:
                self._entries.popitem(last=False)


_shared: dict[str, RecentlyUsed] = {}


def cache_for(kind: str, settings: Settings) -> RecentlyUsed:
    """The cache for one kind of result on the data that `settings` name."""
    if settings.data != OWN_DATA and settings.n <= SHARED_POINTS:
        capacity = SHARED_ENTRIES.get(kind, SHARED_LIGHT_ENTRIES)
        return _shared.setdefault(kind, RecentlyUsed(capacity))
    private = st.session_state.setdefault("private_caches", {})
    return private.setdefault(kind, RecentlyUsed(PRIVATE_ENTRIES.get(kind, PRIVATE_HEAVY_ENTRIES)))
