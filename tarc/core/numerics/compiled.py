"""Loops that Numba compiles on first use, and the threads that run them.

Kernels release the GIL and run on ordinary threads. Numba's own `parallel=True` can abort the
process when two threads enter it at once, as the app's visitors would.
"""

import os
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import pairwise
from typing import Any, TypeVar

import joblib
import numpy as np

SMALL = 5_000
"""Up to this many points, nothing imports Numba or waits for a compile."""

_SPANS_PER_THREAD = 8
_WORTH_THREADS = 150_000
_Function = TypeVar("_Function", bound=Callable[..., Any])
_unregistered: list[Callable[..., Any]] = []
_lock = threading.Lock()


def inlined(function: _Function) -> _Function:
    """Let kernels call `function`.

    Keep it in their file: Numba refreshes its disk cache only when a kernel's own file changes.
    """
    _unregistered.append(function)
    return function


class Kernel:
    """Decorates a loop over arrays. A call runs it compiled; `interpreted` runs it as written."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.interpreted = function
        self._compiled: Callable[..., Any] | None = None

    def __call__(self, *arguments: Any) -> Any:
        if self._compiled is None:
            with _lock:
                self._compiled = self._compiled or _compile(self.interpreted)
        return self._compiled(*arguments)

    def for_size(self, n: int, *arguments: Any) -> Any:
        """Run compiled if n is large, and otherwise as written, on scalars and flat arrays."""
        if n > SMALL:
            return self(*arguments)
        # Python reads and writes single entries much faster through a memoryview.
        views = (value.data if isinstance(value, np.ndarray) else value for value in arguments)
        return self.interpreted(*views)

    def over(self, count: int, *arguments: Any, entries: int | None = None) -> None:
        """Call kernel(start, stop, *arguments) on threads, for spans that cover range(count).

        A kernel that does little to each of its `entries` gets threads only if those are many.
        """
        threads = min(thread_count(), count)
        if threads <= 1 or (entries is not None and entries < _WORTH_THREADS):
            self(0, count, *arguments)
            return
        spans = min(count, threads * _SPANS_PER_THREAD)
        cuts = [count * span // spans for span in range(spans + 1)]
        # A pool for each call leaves no threads behind to deadlock a forked process.
        with ThreadPoolExecutor(threads) as pool:
            list(pool.map(lambda span: self(*span, *arguments), pairwise(cuts)))


def thread_count() -> int:
    """The usable cores, capped by OMP_NUM_THREADS, which joblib sets in its workers."""
    limit = os.environ.get("OMP_NUM_THREADS", "")
    return min(int(limit), _cores()) if limit.isdecimal() and int(limit) > 0 else _cores()


@cache
def _cores() -> int:
    return joblib.cpu_count()


def _compile(function: Callable[..., Any]) -> Callable[..., Any]:
    import numba
    from numba.extending import register_jitable

    while _unregistered:
        register_jitable(forceinline=True, error_model="numpy")(_unregistered.pop())
    try:
        return numba.njit(function, nogil=True, error_model="numpy", cache=True)
    except RuntimeError:
        # Neither the package's folder nor the user's cache folder is writable.
        return numba.njit(function, nogil=True, error_model="numpy")
