"""Refuses requests that another site could have made, and bodies beyond the limits."""

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from .replies import refusal

MIB = 1 << 20
JSON_BYTES = MIB
UPLOAD_BYTES = 64 * MIB
UPLOAD_PATHS = (
    "/private/diagnose/log",
    "/private/import",
    "/private/import/columns",
    "/private/review/open",
    "/private/review/corrections",
)
NAMES = ("127.0.0.1", "localhost")

_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; "
    "form-action 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class Guard:
    """Middleware that lets only the server's own page, and programs on this machine, ask.

    The Host test stops a foreign name that resolves to this machine. The Origin test stops another site's forms.
    """

    def __init__(self, app: ASGIApp, port: int) -> None:
        self.app = app
        self.address = f"http://{NAMES[0]}:{port}"
        self.hosts = {f"{name}:{port}" for name in NAMES} | (set(NAMES) if port == 80 else set())

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        headers = Headers(scope=scope)
        limit = UPLOAD_BYTES if scope["path"] in UPLOAD_PATHS else JSON_BYTES
        if foreign := self._foreign(scope, headers):
            answer: ASGIApp = refusal(403, foreign, f"only this server's own page may ask. Open {self.address}.")
        elif int(headers.get("content-length", 0)) > limit:
            answer = refusal(413, "request", _too_large(limit))
        else:
            answer = self.app
        await answer(scope, _counted(receive, limit), send_with_headers)

    def _foreign(self, scope: Scope, headers: Headers) -> str | None:
        """Name the header that shows the request to come from elsewhere, if one does."""
        host = headers.get("host", "").lower()
        if host not in self.hosts:
            return "Host"
        if any(origin != f"http://{host}" for origin in headers.getlist("origin")):
            return "Origin"
        # A picture or a script tag on another site sends no Origin. A link to the page itself is harmless.
        if headers.get("sec-fetch-site", "none") not in ("none", "same-origin") and scope["path"] != "/":
            return "Sec-Fetch-Site"
        return None


def _too_large(limit: int) -> str:
    cure = "Import larger files with `pumpsel import`." if limit == UPLOAD_BYTES else "Check that it is a project."
    return f"it is larger than {limit // MIB} MB. {cure}"


def _counted(receive: Receive, limit: int) -> Receive:
    """Refuse a body once it passes the limit, since one that is sent in chunks declares no length."""
    seen = 0

    async def counting() -> Message:
        nonlocal seen
        message = await receive()
        seen += len(message.get("body", b""))
        if seen > limit:
            raise HTTPException(413, _too_large(limit))
        return message

    return counting
