"""Who may call the service, how much they may send, and what a browser may do with the answers."""

import secrets
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from alb_opt.service.refusals import RefusalError
from alb_opt.service.settings import MEGABYTE, Settings, is_loopback

SECURITY_HEADERS = {
    # The charts carry their own styles. Scripts come from this service alone.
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

    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app = app
        self._token = settings.token
        self._max_bytes = settings.limits.max_body_bytes

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return

        async def send_secured(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(SECURITY_HEADERS)
            await send(message)

        try:
            self._admit(Headers(scope=scope), private=scope["path"].startswith("/v1"))
        except RefusalError as refusal:
            await refusal.response()(scope, receive, send_secured)
        else:
            await self._app(scope, self._capped(receive), send_secured)

    def _admit(self, headers: Headers, *, private: bool) -> None:
        host = headers.get("host", "")
        # Another site can point its own name at 127.0.0.1. It cannot know a token, so with one any name will do.
        if not self._token and not _names_loopback(host):
            raise RefusalError(403, "without a token, the service answers to localhost and loopback addresses only")
        origin = headers.get("origin")
        foreign = origin is not None and origin.lower() not in (f"http://{host.lower()}", f"https://{host.lower()}")
        if foreign or (private and headers.get("sec-fetch-site") in ("cross-site", "same-site")):
            raise RefusalError(403, "requests from the pages of other sites are refused")
        if private and self._token:
            scheme, _, token = headers.get("authorization", "").partition(" ")
            if scheme.lower() != "bearer" or not secrets.compare_digest(token.strip().encode(), self._token.encode()):
                cause = "this service needs its token, sent as 'Authorization: Bearer TOKEN'"
                raise RefusalError(401, cause, {"WWW-Authenticate": "Bearer"})
        length = headers.get("content-length", "")
        if length.isdecimal() and int(length) > self._max_bytes:
            raise self._too_large()

    def _capped(self, receive: Receive) -> Receive:
        """A chunked body states no length, so it is counted as it arrives."""
        received = 0

        async def receive_counted() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received > self._max_bytes:
                raise self._too_large()
            return message

        return receive_counted

    def _too_large(self) -> RefusalError:
        return RefusalError(413, f"the request is larger than the limit of {self._max_bytes / MEGABYTE:g} MB")


def _names_loopback(host: str) -> bool:
    try:
        return "@" not in host and is_loopback(urlsplit(f"//{host}").hostname or "")
    except ValueError:
        return False
