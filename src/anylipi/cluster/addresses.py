"""Parses cluster URLs and Elastic Cloud ids. No error message repeats a password."""

import base64
import re
from dataclasses import dataclass, field
from urllib.parse import unquote, urlsplit

from anylipi.errors import InputError

DEFAULT_PORT = 9200
_SCHEME_PORTS = {"http": 80, "https": 443}


@dataclass(frozen=True)
class Address:
    """The parsed URL of one node. `login` is the user name and password in the URL, if any."""

    scheme: str
    host: str
    port: int
    prefix: str = ""
    login: tuple[str, str] | None = field(default=None, repr=False)


def parse_urls(urls: str) -> list[Address]:
    """Parse comma-separated URLs. A bare host means plain HTTP on port 9200."""
    # A password may contain a comma, so split only before a scheme.
    separator = r",(?=\s*https?://)" if "@" in urls else ","
    addresses = [_parse_url(url.strip()) for url in re.split(separator, urls) if url.strip()]
    if not addresses:
        raise InputError("The cluster's URL is empty.")
    if len({address.scheme for address in addresses}) > 1:
        raise InputError("The cluster's URLs mix http and https.")
    return addresses


def _parse_url(url: str) -> Address:
    has_scheme = "://" in url
    try:
        parts = urlsplit(url if has_scheme else f"http://{url}")
        port = parts.port
    except ValueError:
        raise _malformed(url) from None
    if (
        parts.scheme not in _SCHEME_PORTS
        or not re.fullmatch(r"[\w.:%-]+", parts.hostname or "")
        or parts.query
        or parts.fragment
        or "@" in parts.path
    ):
        raise _malformed(url)
    login = (unquote(parts.username), unquote(parts.password or "")) if parts.username else None
    port = port or (_SCHEME_PORTS[parts.scheme] if has_scheme else DEFAULT_PORT)
    return Address(parts.scheme, str(parts.hostname), port, parts.path.rstrip("/"), login)


def _malformed(url: str) -> InputError:
    # Any part of a malformed URL could be a secret, so none of it is shown.
    advice = " Percent-encode the password, or set ANYLIPI_PASSWORD." if "@" in url else ""
    return InputError(f"The cluster's URL is not of the form https://host:9200.{advice}")


def parse_cloud_id(cloud_id: str) -> Address:
    """Parse a cloud id, which is `name:base64(domain[:port]$elasticsearch-id$kibana-id)`."""
    try:
        encoded = cloud_id.rpartition(":")[2]
        domain, deployment, *_ = base64.b64decode(encoded + "==").decode("ascii").split("$")
        host, _, port = domain.partition(":")
        deployment, _, own_port = deployment.partition(":")
        if host and deployment:
            return _parse_url(f"https://{deployment}.{host}:{own_port or port}")
    except ValueError:
        pass
    raise InputError("The Elastic Cloud id is damaged. Copy it again from the deployment's page.")
