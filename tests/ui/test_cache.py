import threading
import time
from concurrent.futures import ThreadPoolExecutor

from tarc.ui.session.cache import RecentlyUsed


def test_a_cache_forgets_what_was_used_longest_ago():
    cache = RecentlyUsed(2)
    for key in "abac":
        cache.get(key, key.upper)
    assert [cache.peek(key) for key in "abc"] == ["A", None, "C"]


def test_simultaneous_requests_for_one_result_compute_it_once():
    cache, calls, together = RecentlyUsed(2), [], threading.Barrier(8)

    def compute():
        calls.append(1)
        time.sleep(0.05)
        return "result"

    def visitor(_):
        together.wait()
        return cache.get("key", compute)

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(visitor, range(8))) == ["result"] * 8
    assert len(calls) == 1
