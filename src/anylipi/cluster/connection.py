"""A client for the cluster that the arguments or the environment name."""

import math
import os
import sys
from collections.abc import Sequence
from typing import Any

from anylipi.cluster import codec, credentials, faults
from anylipi.cluster.adapter import DEFAULT_PATIENCE
from anylipi.cluster.addresses import Address, parse_cloud_id, parse_urls
from anylipi.cluster.transports import OpenSearchTransport, Reply, Request
from anylipi.errors import InputError

# Seconds for one request. The clients' own 10 is too few for a large batch on a busy cluster.
DEFAULT_TIMEOUT = 60.0
# The first request costs the server nothing, so silence means that the address is wrong.
DETECTION_TIMEOUT = 5.0
# Open connections kept for each node: one for every thread that searches or writes at once.
POOL_SIZE = 32


def connect(
    url: str | None = None,
    *,
    username: str | None = None,
    password: str | None = None,
    api_key: str | None = None,
    ca_file: str | os.PathLike[str] | None = None,
    cloud_id: str | None = None,
    aws_region: str | None = None,
) -> Any:
    """Return the official client of the cluster at `url`, which may list several nodes.

    Each argument defaults to the environment variable of its name, such as ANYLIPI_URL. With no URL
    and no cloud id, this starts the local engine, which runs on after the process ends.
    """
    if url is None and cloud_id is None:
        url, cloud_id = _setting("URL"), _setting("CLOUD_ID")
    if url is not None and cloud_id is not None:
        raise InputError("Both a URL and an Elastic Cloud id are set. Unset one of them.")
    options: dict[str, Any] = {"timeout": _timeout(), "headers": {}}
    if url is not None:
        addresses = parse_urls(url)
    elif cloud_id is not None:
        addresses = [parse_cloud_id(cloud_id)]
    else:
        return _opensearch(parse_urls(_local_engine()), **options)

    ca_file = ca_file or _setting("CA_FILE")
    if ca_file and addresses[0].scheme == "https":
        options["ca_certs"] = _checked_ca_file(os.fspath(ca_file))

    if login := next((address.login for address in addresses if address.login), None):
        username, password = username or login[0], password or login[1]
    # Credentials that the caller gives outrank those of another kind in the environment.
    if not (username or password or api_key or aws_region):
        api_key, aws_region = _setting("API_KEY"), _setting("AWS_REGION")
        username, password = _setting("USERNAME"), _setting("PASSWORD")
    elif username or password:
        username, password = username or _setting("USERNAME"), password or _setting("PASSWORD")
    if header := credentials.authorization(username, password, api_key):
        options["headers"]["authorization"] = header
    if not aws_region:
        return _detected(addresses, options)
    if header:
        raise InputError("Both an AWS region and a password or API key are set. Unset one.")
    serverless = addresses[0].host.endswith(".aoss.amazonaws.com")
    service = _setting("AWS_SERVICE") or ("aoss" if serverless else "es")
    return _opensearch(addresses, http_auth=credentials.aws_signer(aws_region, service), **options)


def _setting(name: str) -> str | None:
    return os.environ.get(f"ANYLIPI_{name}") or None


def _timeout() -> float:
    try:
        seconds = float(_setting("TIMEOUT") or DEFAULT_TIMEOUT)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds < math.inf:
        raise InputError("ANYLIPI_TIMEOUT must be a positive number of seconds.")
    return seconds


def _checked_ca_file(file: str) -> str:
    import ssl

    try:
        ssl.create_default_context(cafile=file)
    except ssl.SSLError:
        raise InputError(f"The CA file {file} holds no certificate in PEM form.") from None
    except OSError as error:
        raise InputError(f"The CA file {file} cannot be read: {error.strerror}.") from None
    return file


def _local_engine() -> str:
    from anylipi.cluster.engine import LocalEngine, running_notice

    url = LocalEngine().start()
    print(running_notice(url), file=sys.stderr)
    return url


def _detected(addresses: Sequence[Address], options: dict[str, Any]) -> Any:
    """Return the server's own client if it is installed and fits, or else opensearch-py."""
    client = _opensearch(addresses, **options)
    greeting = _greet(client, min(DETECTION_TIMEOUT, options["timeout"]))
    # The header comes even to a user who may not read the page.
    if greeting.headers.get("x-elastic-product") != "Elasticsearch":
        return client
    try:
        from elasticsearch import VERSION
    except ImportError:
        return client
    number = greeting.body.get("version", {}).get("number") if greeting.status < 300 else None
    # That client reaches servers of its own major version and the next.
    if VERSION[0] < 8 or (number and int(number.partition(".")[0]) - VERSION[0] not in (0, 1)):
        return client
    client.close()
    return _elasticsearch(addresses, **options)


def _greet(client: Any, timeout: float) -> Reply:
    """Return the answer to `GET /`, which many a working cluster refuses or lacks."""

    def ask() -> Reply:
        reply = OpenSearchTransport(client).send(Request("GET", "/"), timeout)
        if reply.status >= 300:
            error = faults.refusal(reply.status, reply.body)
            if reply.status == 401 or faults.will_pass(error):
                raise error
        elif not isinstance(reply.body, dict):
            raise faults.not_a_cluster(reply.status)
        return reply

    return faults.Backoff(DEFAULT_PATIENCE).retry(ask)


def _opensearch(addresses: Sequence[Address], **options: Any) -> Any:
    from opensearchpy import OpenSearch

    hosts = [
        {"host": a.host, "port": a.port, "url_prefix": a.prefix, "use_ssl": a.scheme == "https"}
        for a in addresses
    ]
    return OpenSearch(hosts, pool_maxsize=POOL_SIZE, **options)


def _elasticsearch(addresses: Sequence[Address], timeout: float, **options: Any) -> Any:
    from elasticsearch import Elasticsearch, JsonSerializer

    class Serializer(JsonSerializer):
        def json_loads(self, data: bytes) -> Any:
            return codec.decode(data)

    return Elasticsearch(
        [
            {"scheme": a.scheme, "host": a.host, "port": a.port, "path_prefix": a.prefix}
            for a in addresses
        ],
        request_timeout=timeout,
        connections_per_node=POOL_SIZE,
        serializer=Serializer(),
        **options,
    )
