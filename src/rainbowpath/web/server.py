"""Listen on loopback until a signal comes, and leave nothing behind."""

import errno
import os
import signal
import socket
import tempfile
import threading
import webbrowser
from collections.abc import Callable
from pathlib import Path

import uvicorn

from rainbowpath.base.errors import InputError
from rainbowpath.web.allowances import Allowances
from rainbowpath.web.app import Site
from rainbowpath.web.guards import Guards


class _Server(uvicorn.Server):
    def __init__(self, site: Site, port: int) -> None:
        app = Guards(site.app(), port)
        config = uvicorn.Config(
            app, ws="none", lifespan="off", log_level="error", proxy_headers=False
        )
        super().__init__(config)
        self._site = site

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        """uvicorn waits for open requests, and these wait for workers or for an upload."""
        await self._site.workers.close()
        for connection in list(self.server_state.connections):
            connection.transport.abort()
        await super().shutdown(sockets)


def serve(
    port: int,
    announce: Callable[[str], None],
    open_browser: bool,
    allowances: Allowances | None = None,
) -> None:
    with _listener(port) as listener, tempfile.TemporaryDirectory(prefix="rainbowpath-") as root:
        port = listener.getsockname()[1]
        server = _Server(Site(Path(root), allowances or Allowances()), port)
        # uvicorn raises a signal again once it has ended, which must not skip the cleaning up.
        for name in ("SIGINT", "SIGTERM", "SIGHUP"):
            if hasattr(signal, name):
                signal.signal(getattr(signal, name), server.handle_exit)
        announce(address := f"http://127.0.0.1:{port}/")
        if open_browser:  # Some browsers return only when they are closed.
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        server.run([listener])


def _listener(port: int) -> socket.socket:
    try:
        listener = socket.create_server(("127.0.0.1", port))
    except OSError as error:
        in_use = error.errno == errno.EADDRINUSE
        cause = "is in use" if in_use else f"cannot be used ({os.strerror(error.errno or 0)})"
        raise InputError(f"Port {port} {cause}: give another, or --port 0 for any.") from None
    # Or each answer's body would wait until its head is acknowledged.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
