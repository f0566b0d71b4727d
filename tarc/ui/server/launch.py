"""`streamlit run`, with the packaged settings as mere defaults and a way to let a class in."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from streamlit import config
from streamlit.web import bootstrap, cli
from streamlit.web.server.server_util import get_display_address, get_url

from tarc.paths import APP_FOLDER
from tarc.refusal import Refusal
from tarc.ui.server import addresses, forbid_address_lookups

PACKAGED = APP_FOLDER / ".streamlit"


def launch(options: Sequence[str], classroom: bool) -> None:
    networks = addresses.on_networks() if classroom else {}
    if classroom and not networks:
        raise Refusal("This computer is on no network. Join the class's, and start again.")
    forbid_address_lookups()
    _read_packaged_settings_first()
    config.on_config_parsed(partial(_settle_hosts, networks), force_connect=True)
    # Streamlit calls this once it listens, when the port is known.
    bootstrap._print_url = lambda is_running_hello: print(_welcome(networks), flush=True)
    listening = ["--server.address", addresses.EVERY_INTERFACE] if classroom else []
    cli.main(["run", str(APP_FOLDER / "app.py"), *listening, *options], prog_name="streamlit")


def _read_packaged_settings_first() -> None:
    """Later files win, and Streamlit would read the one beside app.py last."""
    usual = config.get_config_files
    config.get_config_files = lambda file_name: sorted(
        usual(file_name), key=lambda path: Path(path).parent.resolve() != PACKAGED
    )


def _settle_hosts(networks: dict[str, str]) -> None:
    """A host name that is not allowed gets a blank page, so allow each one that we print."""
    bound = config.get_option("server.address") or addresses.EVERY_INTERFACE
    here = get_display_address(bound)
    if Path(config.get_where_defined("browser.serverAddress")).parent.resolve() == PACKAGED:
        config.set_option("browser.serverAddress", here)
    named = config.get_option("browser.serverAddress")
    hosts = ["localhost", "127.0.0.1", here, named]
    if networks:
        hosts += [*networks, *addresses.host_names()]
        guess = next(iter(networks)) if here != bound else bound
        addresses.for_class = guess if addresses.is_loopback(named) else named
    if allowed := config.get_option("server.allowedHosts"):  # an empty list allows every host
        config.set_option("server.allowedHosts", list(dict.fromkeys([*allowed, *hosts])))


def _welcome(networks: dict[str, str]) -> str:
    lines = ["T-ARC Explorer is running. Ctrl+C stops it.", ""]
    if addresses.for_class is None:
        lines.append(f"Open {get_url(config.get_option('browser.serverAddress'))}")
    else:
        bound = config.get_option("server.address")
        here = get_display_address(bound)
        others = [
            address for address in networks if here != bound and address != addresses.for_class
        ]
        lines += [
            f"On this computer:  {get_url(here)}",
            f"The class types:   {get_url(addresses.for_class)}",
            *(f"or else:           {get_url(other)}  ({networks[other]})" for other in others),
            "",
            "There is no login: anyone on this network can open the app.",
        ]
    return "\n  ".join(["", *lines]) + "\n"
