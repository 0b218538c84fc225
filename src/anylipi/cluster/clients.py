"""Builds the official client for a list of addresses."""

from collections.abc import Sequence
from typing import Any

from anylipi.cluster import codec, faults
from anylipi.cluster.adapter import DEFAULT_RETRY_TIMEOUT
from anylipi.cluster.addresses import Address
from anylipi.cluster.transports import OpenSearchTransport, Reply, Request

# In seconds. `GET /` costs the server nothing, so a longer silence means a wrong address.
DETECTION_TIMEOUT = 5.0
# Open connections kept for each node: one for every thread that searches or writes at once.
POOL_SIZE = 32


def detected_client(addresses: Sequence[Address], options: dict[str, Any]) -> Any:
    """Return the Elasticsearch client if it is installed and suits the server, or opensearch-py."""
    client = opensearch_client(addresses, **options)
    root = _get_root(client, min(DETECTION_TIMEOUT, options["timeout"]))
    # Elasticsearch sends this header even to a user who may not read `/`.
    if root.headers.get("x-elastic-product") != "Elasticsearch":
        return client
    try:
        from elasticsearch import VERSION
    except ImportError:
        return client
    number = root.body.get("version", {}).get("number") if root.status < 300 else None
    # The Elasticsearch client works with servers of its own major version and the next.
    if VERSION[0] < 8 or (number and int(number.partition(".")[0]) - VERSION[0] not in (0, 1)):
        return client
    client.close()
    return _elasticsearch_client(addresses, **options)


def _get_root(client: Any, timeout: float) -> Reply:
    """Return the response to `GET /`, even a 403 or 404, which many working clusters give."""

    def ask() -> Reply:
        reply = OpenSearchTransport(client).send(Request("GET", "/"), timeout)
        if reply.status >= 300:
            error = faults.response_error(reply.status, reply.body)
            if reply.status == 401 or faults.is_retryable(error):
                raise error
        elif not isinstance(reply.body, dict):
            raise faults.not_a_cluster(reply.status)
        return reply

    return faults.Backoff(DEFAULT_RETRY_TIMEOUT).retry(ask)


def opensearch_client(addresses: Sequence[Address], **options: Any) -> Any:
    """Return an opensearch-py client. `options` go to its constructor."""
    from opensearchpy import OpenSearch

    hosts = [
        {"host": a.host, "port": a.port, "url_prefix": a.prefix, "use_ssl": a.scheme == "https"}
        for a in addresses
    ]
    return OpenSearch(hosts, pool_maxsize=POOL_SIZE, **options)


def _elasticsearch_client(addresses: Sequence[Address], timeout: float, **options: Any) -> Any:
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
