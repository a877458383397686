"""The cookie that ties a browser to its work. The server sets it, since Safari keeps a script's for only a week."""

import re
import secrets

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.types import ASGIApp, Message, Receive, Scope, Send

COOKIE = "deploy_planner_desk"
COOKIE_SECONDS = 365 * 24 * 3600


def key_from(offered: object) -> str:
    """The key that a browser offered, or a new one if that is not a key."""
    return str(offered) if re.fullmatch("[0-9a-f]{32}", str(offered)) else secrets.token_hex(16)


def cookie_text(key: str) -> str:
    return f"{COOKIE}={key}; Path=/; Max-Age={COOKIE_SECONDS}; SameSite=Lax"


class BrowserCookie:
    """Sets or renews it with every page."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_cookie(message: Message) -> None:
            if message["type"] == "http.response.start":
                request, headers = HTTPConnection(scope), MutableHeaders(scope=message)
                # The answer for a page that the browser has cached names no type.
                if "text/html" in headers.get("content-type", request.headers.get("accept", "")):
                    cookie = cookie_text(key_from(request.cookies.get(COOKIE)))
                    secure = "; Secure" * (request.url.scheme == "https")
                    headers.append("set-cookie", f"{cookie}; HttpOnly{secure}")
            await send(message)

        await self.app(scope, receive, with_cookie)
