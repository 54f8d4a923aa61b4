"""Listening on a port."""

from __future__ import annotations

import errno
import logging
import socket

from werkzeug.serving import make_server

from ...engine.errors import InputError
from ...studies.study import Study
from .app import create_app
from .jobs import Jobs
from .library import Library


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise InputError(
                f"Port {port} is in use, perhaps by another explorer. "
                "Choose another with --port, or any free one with --port 0."
            ) from None
        reason = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise InputError(
            f"Cannot listen on {host}, port {port}: {reason}. "
            "Give --host an address of this computer, and --port a number above 1023."
        ) from None


class Server:
    """The explorer, bound to its port. `run` serves until Ctrl-C or `shutdown`."""

    def __init__(self, host: str, port: int, most_seconds: float, start: Study | None = None) -> None:
        # A line for every request would bury the address.
        logging.getLogger("werkzeug").setLevel(logging.WARNING)
        self.jobs = Jobs(most_seconds)
        with _listen(host, port) as listener:
            port = listener.getsockname()[1]
            app = create_app(Library(start), self.jobs, host)
            self._server = make_server(host, port, app.server, threaded=True, fd=listener.fileno())
        name = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
        self.url = f"http://{f'[{name}]' if ':' in name else name}:{port}/"

    def run(self) -> None:
        """Answer requests. At the end, every search ends too."""
        try:
            self._server.serve_forever()
        finally:
            self.jobs.close()

    def shutdown(self) -> None:
        """End `run` from another thread."""
        self._server.shutdown()
