"""Starting and tending Streamlit's server, where it has no public way to do what we need.

tests/ui/test_server.py runs each use of its internals against the installed version.
"""

import threading

from streamlit import net_util, runtime

from tarc.ui.server.closed_tabs import keep_freeing_closed_tabs

_attended = threading.Lock()


def attend() -> None:
    """Every page calls this, because under `streamlit run` nothing of ours runs any sooner."""
    if runtime.exists() and _attended.acquire(blocking=False):
        forbid_address_lookups()
        keep_freeing_closed_tabs(runtime.get_instance())


def forbid_address_lookups() -> None:
    """Streamlit learns its addresses from public servers, to print them and to judge origins."""
    net_util.get_internal_ip = net_util.get_external_ip = lambda: None  # type: ignore[assignment]
