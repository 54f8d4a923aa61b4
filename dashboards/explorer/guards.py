"""What the server refuses before Dash sees it, and what it forbids the browser to load."""

from __future__ import annotations

import ipaddress
import re
import socket
from collections.abc import Sequence

from flask import Flask, Response, request

MOST_REQUEST_BYTES = 4_000_000
_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([a-z0-9._-]+))(?::\d{1,5})?")


def _address(name: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(name)
    except ValueError:
        return None


def is_loopback(name: str) -> bool:
    """Whether only this computer answers to a name or an address."""
    address = _address(name)
    return address.is_loopback if address else name.lower() == "localhost"


def host_allowed(header: str, bound: str) -> bool:
    """Whether a Host header names this server, which listens on `bound`.

    Any site can point a name of its own at this computer, so no unknown name passes. An address cannot
    be borrowed like that, so beyond loopback every address does.
    """
    match = _HOST.fullmatch(header.lower())
    if not match:
        return False
    name = match[1] or match[2]
    if is_loopback(name) or is_loopback(bound):
        return is_loopback(name)
    return _address(name) is not None or name in (bound.lower(), socket.gethostname().lower())


def _refusal(text: str, status: int) -> Response:
    return Response(f"{text}\n", status, mimetype="text/plain")


def guard(server: Flask, bound: str, script_hashes: Sequence[str]) -> None:
    """Refuse foreign hosts, other sites' requests and large bodies; let the page load only from here."""
    server.config["MAX_CONTENT_LENGTH"] = MOST_REQUEST_BYTES
    policy = (
        f"default-src 'self'; script-src 'self' {' '.join(script_hashes)}; style-src 'self' 'unsafe-inline'; "
        "img-src 'self' data: blob:; form-action 'none'; base-uri 'none'; frame-ancestors 'none'"
    )

    def refuse() -> Response | None:
        host, origin = request.headers.get("Host", ""), request.headers.get("Origin")
        if not host_allowed(host, bound):
            return _refusal("Unknown host. Use the address that `sizewright serve` printed.", 403)
        if origin is not None and origin.partition("://")[2].lower() != host.lower():
            return _refusal("Requests from other sites are refused.", 403)
        if (request.content_length or 0) > MOST_REQUEST_BYTES:
            return _refusal("The request is too large.", 413)
        return None

    # Ahead of Dash's own hooks, which already read the request.
    server.before_request_funcs.setdefault(None, []).insert(0, refuse)

    @server.after_request
    def restrict(response: Response) -> Response:
        response.headers["Content-Security-Policy"] = policy
        response.headers["X-Content-Type-Options"] = "nosniff"
        return response
