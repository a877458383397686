"""The access password. It stands before Streamlit, so it guards pages, sockets, uploads and downloads alike."""

import asyncio
import secrets
from pathlib import Path
from urllib.parse import parse_qs, quote

from itsdangerous import TimestampSigner
from starlette.requests import ClientDisconnect, HTTPConnection, Request
from starlette.responses import HTMLResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send

COOKIE = "deploy_planner_pass"
PASS_SECONDS = 12 * 3600
SECONDS_AFTER_A_WRONG_GUESS = 1.0
LONGEST_FORM = 4096  # bytes
HEALTH = "/_stcore/health"  # says only "ok", for monitors


class Gate:
    def __init__(self, app: ASGIApp, password: str) -> None:
        self.app, self._password = app, password.encode(errors="replace")
        # A new key at each start, so that changing the password shuts everyone out.
        self._signer = TimestampSigner(secrets.token_bytes(32))
        self._guessing = asyncio.Lock()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan" or scope["path"] == HEALTH or self._has_pass(scope):
            await self.app(scope, receive, send)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close", "code": 1008})
        else:
            request = Request(scope, receive)
            response = await self._log_in(request) if request.method == "POST" else _form()
            await response(scope, receive, send)

    def _has_pass(self, scope: Scope) -> bool:
        return self._signer.validate(HTTPConnection(scope).cookies.get(COOKIE, ""), max_age=PASS_SECONDS)

    async def _log_in(self, request: Request) -> Response:
        body = b""
        try:
            async for chunk in request.stream():
                if len(body := body + chunk) > LONGEST_FORM:
                    return _form()
        except ClientDisconnect:
            return _form()
        guess = parse_qs(body.decode(errors="replace")).get("password", [""])[0]
        async with self._guessing:  # one at a time, so that the delay limits every guesser together
            # Nobody would learn whether this guess is right, so it need not delay those behind it.
            if await request.is_disconnected():
                return _form()
            if not secrets.compare_digest(guess.encode(), self._password):
                await asyncio.sleep(SECONDS_AFTER_A_WRONG_GUESS)
                return _form("That is not the password.")
        # Back to the page that was asked for. With one leading slash, it cannot name another site.
        response = RedirectResponse("/" + quote(request.scope["path"].lstrip("/")), status_code=303)
        secure = request.url.scheme == "https"
        response.set_cookie(
            COOKIE, self._signer.sign("in").decode(), PASS_SECONDS, httponly=True, secure=secure
        )
        return response


def _form(complaint: str = "") -> Response:
    page = Path(__file__).with_name("gate.html").read_text(encoding="utf-8")
    return HTMLResponse(page.replace("<!-- complaint -->", complaint), 401, {"Cache-Control": "no-store"})
