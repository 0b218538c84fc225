"""What is refused before any route sees it, and the headers that every answer carries."""

import ipaddress
import re
from collections.abc import Mapping, Sequence

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from anylipi.errors import InputError
from anylipi.web.replies import Json, refusal

ANY = "*"
# In bytes. The longest query in an Indic script takes 9,000 in a URL.
MAX_URL, MAX_BODY = 32_768, 65_536

_NAME = r"[a-z0-9_.-]+|\[[0-9a-f:.]+\]"
_HOST = re.compile(rf"({_NAME})(?::\d+)?")
_ORIGIN = re.compile(rf"[a-z][a-z0-9+.-]*://{_HOST.pattern}")
_DEFAULT_PORT = re.compile(r"^(http://.+):80$|^(https://.+):443$")
_POLICY = "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'self'"


def check_origins(origins: Sequence[str]) -> list[str]:
    """Return origins as a browser writes them, and refuse what no browser would send."""
    found = [origin.lower().removesuffix("/") for origin in _listed(origins)]
    for origin in found:
        if origin != ANY and not _ORIGIN.fullmatch(origin):
            raise InputError(f"{origin!r} is not an origin; write one such as https://example.org")
    return [_DEFAULT_PORT.sub(r"\1\2", origin) for origin in found]


def check_hosts(hosts: Sequence[str]) -> list[str]:
    """Return host names without their ports, which are not compared."""
    names = []
    for host in _listed(hosts):
        if not (name := ANY if host == ANY else _name_of(host)):
            raise InputError(f"{host!r} is not a host; write one such as search.example.org")
        names.append(name)
    return names


def _listed(values: Sequence[str]) -> Sequence[str]:
    return [values] if isinstance(values, str) else values


def _name_of(host: str) -> str:
    found = _HOST.fullmatch(host.lower())
    return found[1].strip("[]").removesuffix(".") if found else ""


def is_local(name: str) -> bool:
    """Say whether a name or an address can only mean this machine."""
    try:
        address = ipaddress.ip_address(name)
    except ValueError:
        return name == "localhost"
    address = getattr(address, "ipv4_mapped", None) or address
    return address.is_loopback or address.is_unspecified


class Guards:
    """ASGI middleware. It decides from the headers alone, so a refusal reads no body.

    `bodies` gives the bytes that a body may have, for the paths that take more than others.
    """

    def __init__(
        self,
        app: ASGIApp,
        hosts: Sequence[str],
        origins: Sequence[str],
        bodies: Mapping[str, int],
        policies: Mapping[str, str],
    ) -> None:
        self._app = app
        self._bodies = bodies
        self._hosts = hosts
        self._policies = policies
        self._policy = " ".join([f"{_POLICY}; frame-ancestors 'self'", *origins])
        self._headers = {
            "x-content-type-options": "nosniff",
            # The page's address holds the reader's query.
            "referrer-policy": "same-origin",
            "cache-control": "no-cache",
        }

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return

        policy = "; ".join(filter(None, [self._policy, self._policies.get(_own_path(scope))]))

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(
                    self._headers | {"content-security-policy": policy}
                )
            await send(message)

        await (self._refusal(scope) or self._app)(scope, receive, send_with_headers)

    def _refusal(self, scope: Scope) -> Json | None:
        headers = Headers(scope=scope)
        if not self._answers_to(_name_of(headers.get("host", "")), scope):
            advice = "name it with --allow-host, or in allow_hosts"
            return refusal(400, f"the Host header is not one that this service knows; {advice}")
        if len(scope["path"]) + len(scope["query_string"]) > MAX_URL:
            return refusal(414, f"a URL may have {MAX_URL:,} bytes at most")
        length = headers.get("content-length", "0")
        if "transfer-encoding" in headers or not length.isdecimal():
            return refusal(411, "a body needs a Content-Length")
        most = self._bodies.get(_own_path(scope), MAX_BODY)
        if int(length) > most:
            return refusal(413, f"a body may have {most:,} bytes at most")
        if scope["method"] not in ("GET", "HEAD") and _is_from_elsewhere(headers):
            return refusal(403, "other sites may only read")
        return None

    def _answers_to(self, name: str, scope: Scope) -> bool:
        """A site can point its own name at loopback, and so read it; its name gives it away."""
        if ANY in self._hosts or name in self._hosts or is_local(name):
            return True
        address, _ = scope.get("server") or ("", None)
        return not self._hosts and not is_local(address)


def _own_path(scope: Scope) -> str:
    """Return the request's path without the prefix that the app is mounted under."""
    return str(scope["path"]).removeprefix(scope.get("root_path", ""))


def _is_from_elsewhere(headers: Headers) -> bool:
    # The browser's own word holds even behind a proxy that rewrites the Host header.
    if site := headers.get("sec-fetch-site"):
        return site != "same-origin"
    origin = headers.get("origin")
    return origin is not None and origin.partition("://")[2] != headers.get("host")
