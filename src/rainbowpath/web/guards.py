"""Only the page itself may talk to the server, and it may load nothing from elsewhere."""

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Guards:
    def __init__(self, app: ASGIApp, port: int) -> None:
        self._app, self._address = app, f"http://127.0.0.1:{port}/"
        ports = [f":{port}", *[""] * (port == 80)]
        self._hosts = {name + each for name in ("127.0.0.1", "localhost") for each in ports}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        app = self._app
        if not self._is_own(Headers(scope=scope)):
            text = f"This page answers only itself. Type {self._address} into the address bar."
            app = PlainTextResponse(text, 403)
        await app(scope, receive, send_guarded)

    def _is_own(self, headers: Headers) -> bool:
        """Another site can point its own name at this computer, so the host counts too."""
        host = headers.get("host", "").lower()
        origin = f"http://{host}"
        return (
            host in self._hosts
            and headers.get("origin", origin) == origin
            and headers.get("sec-fetch-site", "none") in ("none", "same-origin")
            and headers.get("referer", f"{origin}/").startswith(f"{origin}/")
        )
