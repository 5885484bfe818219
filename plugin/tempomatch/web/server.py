"""The socket, and the server on it."""

import socket

import uvicorn
from fastapi import FastAPI

from tempomatch_core.errors import InputError


def listen(host: str, port: int) -> socket.socket:
    """Bind before anything else is done, so that a busy port is an error like any other."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except (OSError, TypeError) as error:
        reason = str(error).partition(" (while")[0].rpartition("] ")[2]
        raise InputError(
            f"Cannot listen on {host}, port {port}: {reason}. Choose another --host or --port."
        ) from None


def address_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def server_of(app: FastAPI) -> uvicorn.Server:
    config = uvicorn.Config(app, log_level="warning", ws="none", timeout_graceful_shutdown=3)
    return uvicorn.Server(config)
