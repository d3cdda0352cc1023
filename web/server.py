"""Runs the application on this machine's loopback address."""

import contextlib
import errno
import os
import socket
from collections.abc import Callable

import uvicorn

import pumpsel

from ..core.errors import InputError
from .app import create_app

HOST = "127.0.0.1"


def serve(catalog: pumpsel.Catalog, port: int, ready: Callable[[str], None]) -> None:
    """Serve until interrupted. Port 0 takes a free one, and `ready` gets the address once it is listening."""
    catalog.models(manufacturer="-")  # a file that is no catalog is refused here, not on every request
    with _listen(port) as listener:
        port = listener.getsockname()[1]
        config = uvicorn.Config(
            create_app(catalog, port),
            log_level="warning",
            lifespan="off",
            ws="none",
            proxy_headers=False,
            timeout_graceful_shutdown=3,
        )
        with contextlib.suppress(KeyboardInterrupt):
            ready(f"http://{HOST}:{port}")
            uvicorn.Server(config).run([listener])


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server((HOST, port))
    except OSError as error:
        reason = "it is in use" if error.errno == errno.EADDRINUSE else os.strerror(error.errno or 0).lower()
        raise InputError(f"port {port}", f"{reason}. Give another with --port, or --port 0 for any.") from None
