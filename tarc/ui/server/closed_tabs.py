"""Freeing what a closed tab held.

Streamlit keeps a closed tab's session for `server.disconnectedSessionTTL`, in case it reconnects,
but drops an expired one only when another tab closes. Its data then still waits for a full
garbage collection, which a quiet server never runs.
"""

import gc
import logging
from typing import Any

from streamlit import config
from streamlit.runtime.state import SessionState

CHECKS_PER_GRACE = 12

logger = logging.getLogger(__name__)


def keep_freeing_closed_tabs(runtime: Any) -> None:
    """Check on the server's event loop, the only thread that may touch its sessions."""
    seconds = max(1, config.get_option("server.disconnectedSessionTTL") / CHECKS_PER_GRACE)
    try:
        loop, manager = runtime._get_async_objs().eventloop, runtime._session_mgr
        disconnected = manager._session_storage._cache
    except AttributeError:
        logger.warning("With this version of Streamlit, closed tabs may keep their data in memory.")
        return
    known: dict[str, Any] = {}

    def check() -> None:
        loop.call_later(seconds, check)
        disconnected.expire()
        alive = {info.session.id: info.session for info in manager.list_sessions()}
        if gone := known.keys() - alive.keys():
            for session_id in gone:
                _empty(known.pop(session_id))
            runtime.media_file_mgr.remove_orphaned_files()  # a download goes at the second pass
            gc.collect()
        known.update(alive)

    loop.call_soon_threadsafe(check)


def _empty(session: Any) -> None:
    """Dropping it is not enough: the server's idle loop still refers to the last one it served."""
    session.shutdown()
    session._session_state = SessionState()  # `clear` would keep the widgets' callbacks
    session._fragment_storage.clear()
    session.flush_browser_queue()
