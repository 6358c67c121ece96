"""Where the server listens, and the links that reach it."""

import errno
import ipaddress
import secrets
import socket

DEFAULT_PORT = 8866
LOOPBACK = "127.0.0.1"


class CannotStart(Exception):
    """The command cannot do what was asked; the message says why, and what to do."""


def listen(ip: str, port: int | None) -> socket.socket:
    """Listen on the port asked for or, if none was, on the first free one from the default."""
    try:
        family = socket.AF_INET6 if ipaddress.ip_address(ip).version == 6 else socket.AF_INET
    except ValueError:
        raise CannotStart(f"--ip needs an address in figures, not {ip!r}. {_choices()}") from None
    candidates = [*range(DEFAULT_PORT, DEFAULT_PORT + 20), 0] if port is None else [port]
    for candidate in candidates:
        try:
            return socket.create_server((ip, candidate), family=family, backlog=512)
        except OSError as error:
            if error.errno == errno.EADDRNOTAVAIL:
                raise CannotStart(f"{ip} is not this computer's address. {_choices()}") from None
            busy = error.errno == errno.EADDRINUSE
            trouble = "is already in use" if busy else f"cannot be used ({error.strerror})"
    raise CannotStart(
        f"port {candidate} {trouble}. Choose another with --port, "
        "or leave --port out to get a free one."
    )


def _choices() -> str:
    """Say what --ip could be."""
    addresses = room_addresses()
    if not addresses:
        return "This computer is on no network: join the room's, or leave --ip out."
    return "Try " + " or ".join(f"--ip {address}" for address in addresses) + "."


def room_addresses() -> list[str]:
    """List this computer's IPv4 addresses on the networks that are up."""
    import psutil  # not needed by `fssi --help`

    up = {name for name, state in psutil.net_if_stats().items() if state.isup}
    found = [
        ipaddress.IPv4Address(entry.address)
        for name, entries in psutil.net_if_addrs().items()
        for entry in entries
        if name in up and entry.family == socket.AF_INET
    ]
    return [str(ip) for ip in found if not (ip.is_loopback or ip.is_link_local)]


def new_token() -> str:
    """Make a token of 59 bits that can be typed from a projector: no 0 or o, no 1, i or l."""
    return "".join(secrets.choice("23456789abcdefghjkmnpqrstuvwxyz") for _ in range(12))


def links(ip: str, port: int, token: str) -> list[str]:
    """List the links to a server that listens on ip: several if that means "all addresses"."""
    address = ipaddress.ip_address(ip)
    if address.version == 6:
        hosts = [socket.gethostname() if address.is_unspecified else f"[{ip}]"]
    else:
        hosts = (room_addresses() or [LOOPBACK]) if address.is_unspecified else [ip]
    return [link(f"{host}:{port}", token) for host in hosts]


def link(host: str, token: str) -> str:
    """Write the link to a host such as "10.0.0.5:8866"."""
    return f"http://{host}/" + (f"?token={token}" if token else "")
