"""Real servers that bind only 127.0.0.1, whatever they are asked for."""

import http.client
import os
import subprocess
import sys
from contextlib import closing, contextmanager
from types import SimpleNamespace

from tarc.paths import APP_FOLDER

# It reports, in place of doing, whatever would reach beyond this computer.
MOCKED_NETWORK = """
import runpy, socket, sys
from streamlit import net_util
from tarc.ui.server import addresses

def bind(self, address):
    print("BIND", address[0], flush=True)
    super(socket.socket, self).bind(("127.0.0.1", address[1]))

socket.socket.bind = bind
for name in "get_internal_ip", "get_external_ip":
    assert hasattr(net_util, name)
    setattr(net_util, name, lambda: print("LOOK-UP", flush=True))
addresses.on_networks = lambda: {"192.0.2.7": "wlan0", "192.0.2.99": "docker0"}
runpy.run_module(sys.argv.pop(1), run_name="__main__")
"""


@contextmanager
def serving(folder, *words, config="", **environment):
    """The user's home is `folder`. Yields the port and what was printed; no look-up may follow."""
    (folder / ".streamlit").mkdir(exist_ok=True)
    (folder / ".streamlit" / "config.toml").write_text(config)
    home = {"HOME": str(folder), "USERPROFILE": str(folder), "PYTHONPATH": str(APP_FOLDER)}
    options = "--server.port=0", "--server.headless=true"
    with subprocess.Popen(
        [sys.executable, "-u", "-c", MOCKED_NETWORK, *words, *options],
        cwd=APP_FOLDER if words[0] == "streamlit" else folder,
        env=os.environ | home | environment,
        stdout=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            printed = ""
            while "http://" not in printed:
                printed += (line := process.stdout.readline())
                assert line, f"The server stopped after printing: {printed}"
            server = SimpleNamespace(port=int(line.rpartition(":")[2].partition("/")[0]))
            yield server
        finally:
            process.kill()
        server.printed = printed + process.stdout.read()
    assert "LOOK-UP" not in server.printed


def lets_in(server, host, origin=None, path=""):
    """Whether a browser that typed `host` gets the WebSocket, without which the page is blank."""
    headers = {
        "Host": host,
        "Origin": f"http://{origin or host}",
        "Connection": "Upgrade",
        "Upgrade": "websocket",
        "Sec-WebSocket-Version": "13",
        "Sec-WebSocket-Key": "A" * 22 + "==",
    }
    with closing(http.client.HTTPConnection("127.0.0.1", server.port, timeout=30)) as connection:
        connection.request("GET", f"{path}/_stcore/stream", headers=headers)
        return {101: True, 403: False}[connection.getresponse().status]
