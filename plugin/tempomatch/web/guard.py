"""The checks that every request passes before any route sees it."""

import socket
from collections.abc import Iterable
from dataclasses import dataclass
from ipaddress import ip_address
from secrets import compare_digest
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from tempomatch.web.errors import refusal
from tempomatch.web.settings import is_loopback
from tempomatch_core.errors import FrontEnd, speaking
from tempomatch_core.options.serve import ServeOptions

MOST_JSON_MEGABYTES = 16
_HEADERS = {
    # Vega sets the style of its elements inline. It runs no inline script and no eval.
    "Content-Security-Policy": (
        "default-src 'self'; style-src 'self' 'unsafe-inline'; base-uri 'none'; "
        "form-action 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-cache",
}


@dataclass
class Guard:
    """ASGI middleware that checks Host, Origin, the token and the size of the body."""

    app: ASGIApp
    options: ServeOptions
    token: str | None
    allowed_hosts: Iterable[str]

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self.app(scope, receive, send)
            return

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        headers, path = Headers(scope=scope), scope["path"]
        megabytes = self.options.max_upload if path == "/api/uploads" else MOST_JSON_MEGABYTES
        app = self.app
        try:
            self._check_host(headers.get("host", ""))
            _check_origin(headers)
            if path.startswith("/api/") and path != "/api/health":
                self._check_token(headers.get("authorization", ""))
            _check_size(int(headers.get("content-length", 0)), megabytes)
        except HTTPException as error:
            app = refusal(error)
        with speaking(FrontEnd.HTTP):
            await app(scope, _counting(receive, megabytes), send_with_headers)

    def _check_host(self, header: str) -> None:
        """Another site can point a name of its own at this address, and then read the answers."""
        name, listening = _host_name(header), self.options.host
        known = {host.lower() for host in (listening, *self.allowed_hosts)}
        if is_loopback(name) or name in known:
            return
        if not is_loopback(listening) and (_is_address(name) or name == socket.gethostname()):
            return
        raise HTTPException(
            403, f"The host {name!r} is not served. Start the server with --allow-host to add it."
        )

    def _check_token(self, header: str) -> None:
        scheme, _, given = header.partition(" ")
        if self.token is None or (
            scheme.lower() == "bearer" and compare_digest(given.encode(), self.token.encode())
        ):
            return
        raise HTTPException(
            401,
            "The token is missing or wrong. Send it as 'Authorization: Bearer TOKEN'.",
            headers={"WWW-Authenticate": "Bearer"},
        )


def _host_name(header: str) -> str:
    try:
        return urlsplit(f"//{header}").hostname or ""
    except ValueError:
        return ""


def _is_address(name: str) -> bool:
    try:
        ip_address(name)
    except ValueError:
        return False
    return True


def _check_origin(headers: Headers) -> None:
    origin, host = headers.get("origin"), headers.get("host")
    if origin not in (None, f"http://{host}", f"https://{host}"):
        raise HTTPException(403, f"Requests from pages of {origin} are not served.")


def _check_size(size: int, megabytes: float) -> None:
    if size > megabytes * 1e6:
        raise HTTPException(413, f"The request is larger than the limit of {megabytes:g} MB.")


def _counting(receive: Receive, megabytes: float) -> Receive:
    """A chunked body states no length, so its bytes are counted as they come."""
    size = 0

    async def counted() -> Message:
        nonlocal size
        message = await receive()
        size += len(message.get("body", b""))
        _check_size(size, megabytes)
        return message

    return counted
