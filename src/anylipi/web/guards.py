"""Rejects unsafe or oversized requests before they reach a route, and adds security headers."""

import ipaddress
import re
from collections.abc import Mapping, Sequence

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from anylipi.errors import InputError
from anylipi.web.responses import Json, error_response

ANY = "*"
# In bytes. The longest query allowed takes 9,000 when an Indic script is percent-encoded.
MAX_URL, MAX_BODY = 32_768, 65_536

_NAME = r"[a-z0-9_.-]+|\[[0-9a-f:.]+\]"
_HOST = re.compile(rf"({_NAME})(?::\d+)?")
_ORIGIN = re.compile(rf"[a-z][a-z0-9+.-]*://{_HOST.pattern}")
_DEFAULT_PORT = re.compile(r"^(http://.+):80$|^(https://.+):443$")
_POLICY = "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'self'"


def check_origins(origins: Sequence[str]) -> list[str]:
    """Normalize origins to the form of an Origin header. Raise InputError for an invalid one."""
    found = [origin.lower().removesuffix("/") for origin in _listed(origins)]
    for origin in found:
        if origin != ANY and not _ORIGIN.fullmatch(origin):
            raise InputError(f"{origin!r} is not an origin; write one such as https://example.org")
    return [_DEFAULT_PORT.sub(r"\1\2", origin) for origin in found]


def check_hosts(hosts: Sequence[str]) -> list[str]:
    """Normalize host names and drop their ports. Raise InputError for an invalid one."""
    names = []
    for host in _listed(hosts):
        if not (name := ANY if host == ANY else _host_name(host)):
            raise InputError(f"{host!r} is not a host; write one such as search.example.org")
        names.append(name)
    return names


def _listed(values: Sequence[str]) -> Sequence[str]:
    return [values] if isinstance(values, str) else values


def _host_name(host: str) -> str:
    found = _HOST.fullmatch(host.lower())
    return found[1].strip("[]").removesuffix(".") if found else ""


def is_local(name: str) -> bool:
    """Say whether a host name or IP address always means this machine."""
    try:
        address = ipaddress.ip_address(name)
    except ValueError:
        return name == "localhost"
    address = getattr(address, "ipv4_mapped", None) or address
    return address.is_loopback or address.is_unspecified


class Guards:
    """ASGI middleware that checks each request's host, origin and size without reading its body.

    `body_limits` maps a path to its largest body in bytes, in place of MAX_BODY. `policies` maps a
    path to extra directives for its Content-Security-Policy. Pages of the `origins` may post to
    the `shared` paths.
    """

    def __init__(
        self,
        app: ASGIApp,
        hosts: Sequence[str],
        origins: Sequence[str],
        body_limits: Mapping[str, int],
        policies: Mapping[str, str],
        shared: Sequence[str],
    ) -> None:
        self._app = app
        self._body_limits = body_limits
        self._hosts, self._origins, self._shared = hosts, origins, shared
        policy = " ".join([f"{_POLICY}; frame-ancestors 'self'", *origins])
        self._headers = {
            "x-content-type-options": "nosniff",
            # The page's URL holds the user's query, which a linked site should not see.
            "referrer-policy": "same-origin",
            "cache-control": "no-cache",
            "content-security-policy": policy,
        }
        self._headers_by_path = {
            path: self._headers | {"content-security-policy": f"{policy}; {extra}"}
            for path, extra in policies.items()
        }

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return

        headers = self._headers_by_path.get(_own_path(scope), self._headers)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(headers)
            await send(message)

        await (self._rejection(scope) or self._app)(scope, receive, send_with_headers)

    def _rejection(self, scope: Scope) -> Json | None:
        headers = Headers(scope=scope)
        if not self._is_allowed_host(_host_name(headers.get("host", "")), scope):
            advice = "allow it with --allow-host, or in allow_hosts"
            return error_response(400, f"the Host header names an unknown host; {advice}")
        if len(scope["path"]) + len(scope["query_string"]) > MAX_URL:
            return error_response(414, f"a URL may have {MAX_URL:,} bytes at most")
        length = headers.get("content-length", "0")
        if "transfer-encoding" in headers or not length.isdecimal():
            return error_response(411, "a body needs a Content-Length")
        limit = self._body_limits.get(_own_path(scope), MAX_BODY)
        if int(length) > limit:
            return error_response(413, f"a body may have {limit:,} bytes at most")
        is_allowed = not {ANY, headers.get("origin")}.isdisjoint(self._origins)
        is_open = scope["method"] in ("GET", "HEAD") or (
            is_allowed and _own_path(scope) in self._shared
        )
        if not is_open and _is_cross_origin(headers):
            return error_response(403, "a page of another site may send only GET and HEAD requests")
        return None

    def _is_allowed_host(self, name: str, scope: Scope) -> bool:
        """Stop DNS rebinding: a hostile name that resolves to loopback still shows in Host."""
        if ANY in self._hosts or name in self._hosts or is_local(name):
            return True
        address, _ = scope.get("server") or ("", None)
        return not self._hosts and not is_local(address)


def _own_path(scope: Scope) -> str:
    """Return the request's path without the prefix that the app is mounted under."""
    return str(scope["path"]).removeprefix(scope.get("root_path", ""))


def _is_cross_origin(headers: Headers) -> bool:
    # Sec-Fetch-Site comes first, because it is right even if a proxy rewrites the Host header.
    if site := headers.get("sec-fetch-site"):
        return site != "same-origin"
    origin = headers.get("origin")
    return origin is not None and origin.partition("://")[2] != headers.get("host")
