"""This computer's addresses, read from its network interfaces without sending anything."""

import socket
from ipaddress import ip_address

import psutil

EVERY_INTERFACE = "0.0.0.0"
# Containers, virtual machines and tunnels, which a class can seldom reach.
VIRTUAL = ("docker", "br-", "bridge", "veth", "vir", "vm", "vbox", "tun", "utun", "tailscale", "wg")

for_class: str | None = None
"""The address that a class types, while one is being served."""


def on_networks() -> dict[str, str]:
    """Each IPv4 address that others may reach and its interface's name, the likeliest first."""
    up = {name for name, status in psutil.net_if_stats().items() if status.isup}
    found = [
        (entry.address, name)
        for name, entries in psutil.net_if_addrs().items()
        for entry in entries
        if name in up and entry.family == socket.AF_INET
        if not (is_loopback(entry.address) or ip_address(entry.address).is_link_local)
    ]
    return dict(sorted(found, key=lambda pair: pair[1].lower().startswith(VIRTUAL)))


def host_names() -> list[str]:
    name = socket.gethostname()
    return [name, f"{name.partition('.')[0]}.local"]


def is_loopback(host: str) -> bool:
    """Whether `host` means, on any device, that device itself."""
    try:
        address = ip_address(host)
    except ValueError:
        return host.rpartition(".")[2] == "localhost"
    return address.is_loopback or address.is_unspecified
