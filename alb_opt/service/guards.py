"""Who may call the service, how much they may send, and what a browser may do with the answers."""

import secrets
from urllib.parse import urlsplit

import anyio
from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from alb_opt.service.refusals import RefusalError
from alb_opt.service.settings import MEGABYTE, Settings, is_loopback

DISCARD_SECONDS = 2
SECURITY_HEADERS = {
    # The API's page needs inline styles. Scripts come from this service alone.
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}


class Guards:
    """ASGI middleware. The token covers /v1; the page's own files and /healthz hold nothing of the users'."""

    def __init__(self, app: ASGIApp, settings: Settings, token: str) -> None:
        self._app = app
        self._token = token
        self._local_only = is_loopback(settings.host) and not settings.token
        self._max_bytes = settings.limits.max_body_bytes

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        headers, body = Headers(scope=scope), _CountedBody(receive, self._max_bytes)

        async def send_secured(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(SECURITY_HEADERS)
                if message["status"] >= 400 and "expect" not in headers:
                    await body.discard_rest()
            await send(message)

        try:
            self._admit(headers, private=scope["path"].startswith("/v1"))
            if (length := headers.get("content-length", "")).isdecimal():
                body.require_room_for(int(length))
        except RefusalError as refusal:
            await refusal.response()(scope, receive, send_secured)
        else:
            await self._app(scope, body.receive, send_secured)

    def _admit(self, headers: Headers, *, private: bool) -> None:
        host = headers.get("host", "")
        # Another site can point its own name at 127.0.0.1. A service that is set up for others may have any name.
        if self._local_only and not _names_loopback(host):
            raise RefusalError(
                403, "without ALB_OPT_TOKEN, the service answers to localhost and loopback addresses only"
            )
        origin = headers.get("origin")
        foreign = origin is not None and origin.lower() not in (f"http://{host.lower()}", f"https://{host.lower()}")
        if foreign or (private and headers.get("sec-fetch-site") in ("cross-site", "same-site")):
            raise RefusalError(403, "requests from the pages of other sites are refused")
        if private:
            scheme, _, token = headers.get("authorization", "").partition(" ")
            if scheme.lower() != "bearer" or not secrets.compare_digest(token.strip().encode(), self._token.encode()):
                cause = (
                    "this service needs its token, sent as 'Authorization: Bearer TOKEN'. Unless ALB_OPT_TOKEN sets "
                    "another, it is in the address that `alb-opt serve` prints, and in the file 'token' of its --data"
                )
                raise RefusalError(401, cause, {"WWW-Authenticate": "Bearer"})


class _CountedBody:
    """A chunked body states no length, so it is counted as it arrives."""

    def __init__(self, receive: Receive, max_bytes: int) -> None:
        self._receive = receive
        self._max_bytes = max_bytes
        self._received = 0
        self._ended = False

    async def receive(self) -> Message:
        message = await self._next()
        self._received += len(message.get("body", b""))
        self.require_room_for(self._received)
        return message

    def require_room_for(self, size: int) -> None:
        if size > self._max_bytes:
            raise RefusalError(413, f"the request is larger than the limit of {self._max_bytes / MEGABYTE:g} MB")

    async def discard_rest(self) -> None:
        """A client that is cut off while it sends sees a broken connection, and not the refusal."""
        with anyio.move_on_after(DISCARD_SECONDS):
            while not self._ended:
                await self._next()

    async def _next(self) -> Message:
        message = await self._receive()
        self._ended = not message.get("more_body")
        return message


def _names_loopback(host: str) -> bool:
    try:
        return "@" not in host and is_loopback(urlsplit(f"//{host}").hostname or "")
    except ValueError:
        return False
