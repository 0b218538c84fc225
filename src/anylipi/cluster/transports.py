"""Sends one request through either official client.

The client's own retries are turned off, and its exceptions become ClusterError.
"""

import inspect
import operator
import sys
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from anylipi.cluster import codec, faults
from anylipi.errors import ClusterError, InputError

JSON = "application/json"
NDJSON = "application/x-ndjson"
_ERROR_STATUSES = range(300, 600)


class Request(NamedTuple):
    """An HTTP request whose body is already encoded."""

    method: str
    path: str
    params: Mapping[str, str] | None = None
    body: bytes | None = None
    content_type: str = JSON


class Reply(NamedTuple):
    """An HTTP response of any status. `body` is decoded JSON, or text if it was not JSON."""

    status: int
    headers: Mapping[str, str]
    body: Any


# Runs a client call and returns its result: directly, or on an async client's event loop.
Call = Callable[[Callable[[], Any]], Any]


class OpenSearchTransport:
    """Sends directly on the client's connections, with its hosts, TLS, credentials and timeout.

    This bypasses the client's transport layer, which decodes with the slower standard library and
    retries without a pause.
    """

    def __init__(self, client: Any, call: Call = operator.call) -> None:
        self._transport, self._call = client.transport, call

    def send(self, request: Request, timeout: float | None = None) -> Reply:
        from opensearchpy import TransportError

        # An async client makes its connections at its first request, and sniffs before each.
        if prepare := getattr(self._transport, "_async_call", None):
            self._call(prepare)
        connection = self._transport.get_connection()
        try:
            status, headers, text = self._call(
                lambda: connection.perform_request(
                    request.method,
                    request.path,
                    request.params,
                    request.body,
                    timeout=timeout,
                    ignore=_ERROR_STATUSES,
                    headers={"content-type": request.content_type},
                )
            )
        except TransportError as error:
            # The pool then prefers the other nodes for a while.
            self._transport.connection_pool.mark_dead(connection)
            raise _no_answer(f"the cluster at {connection.host}", error) from None
        self._transport.connection_pool.mark_live(connection)
        try:
            body = codec.decode(text.encode("utf-8", "surrogatepass")) if text else None
        except ValueError:
            body = text
        return Reply(status, headers, body)


class ElasticsearchTransport:
    """Sends through a copy of the client that shares its connections and does not retry."""

    def __init__(self, client: Any, call: Call = operator.call) -> None:
        self._call = call
        self._client = client.options(max_retries=0, ignore_status=_ERROR_STATUSES)

    def send(self, request: Request) -> Reply:
        from elasticsearch import TransportError, UnsupportedProductError

        headers = {"accept": JSON}
        if request.body is not None:
            headers["content-type"] = request.content_type
        try:
            answer = self._call(
                lambda: self._client.perform_request(
                    request.method,
                    request.path,
                    params=request.params,
                    headers=headers,
                    body=request.body,
                )
            )
        except UnsupportedProductError as error:
            raise ClusterError(
                "The server is not Elasticsearch. For OpenSearch, pass an opensearch-py client.",
                error.meta.status,
            ) from None
        except TransportError as error:
            hosts = ", ".join(node.base_url for node in self._client.transport.node_pool.all())
            raise _no_answer(f"the cluster at {hosts}", error) from None
        body = None if request.method == "HEAD" else answer.body
        return Reply(answer.meta.status, answer.meta.headers, body)


def transport_for(client: Any) -> OpenSearchTransport | ElasticsearchTransport:
    """Return the transport for this client, without importing the other client's library."""
    call: Call = operator.call
    if wants_async := _is_a(client, "anylipi.cluster.event_loop", "AsyncClientBridge"):
        client, call = client.client, client.wait_for
    kind = "Async" * wants_async
    if _is_a(client, "opensearchpy", f"{kind}OpenSearch"):
        return OpenSearchTransport(client, call)
    if _is_a(client, "elasticsearch", f"{kind}Elasticsearch") and hasattr(client, "options"):
        return ElasticsearchTransport(client, call)
    given = f"{type(client).__module__.partition('.')[0]}.{type(client).__name__}"
    is_async = inspect.iscoroutinefunction(getattr(client, "close", None))
    advice = {
        (True, False): " Async clients go with AsyncIndex.",
        (False, True): " Blocking clients go with Index.",
    }
    raise InputError(
        f"The client must be an opensearchpy.{kind}OpenSearch or an "
        f"elasticsearch.{kind}Elasticsearch (8 or 9), not {given}."
        f"{advice.get((is_async, wants_async), '')}"
    )


def _is_a(client: Any, library: str, name: str) -> bool:
    return isinstance(client, getattr(sys.modules.get(library), name, ()))


def _no_answer(server: str, error: Exception) -> ClusterError:
    """Build the error for a request that got no response: a timeout, TLS or connection failure."""
    import ssl

    # Compare by name, since each client library has its own class of this name.
    if type(error).__name__ == "ConnectionTimeout":
        return ClusterError(f"No answer came in time from {server}.", kind=faults.TIMED_OUT)
    cause = _root_cause(error)
    if isinstance(cause, ssl.SSLCertVerificationError):
        return ClusterError(
            f"The certificate of {server} is not trusted: {cause.verify_message.rstrip('.')}. "
            "If the cluster uses a private certificate authority, set ANYLIPI_CA_FILE.",
            kind=faults.UNTRUSTED,
        )
    if isinstance(cause, ssl.SSLError) and not isinstance(cause, ssl.SSLEOFError):
        return ClusterError(
            f"TLS failed with {server} ({cause.reason}). Is its address http:// instead?",
            kind=faults.UNTRUSTED,
        )
    _, reason = faults.cause_of(getattr(cause, "strerror", None) or cause)
    message = f"Cannot reach {server}: {reason.rstrip('.')}."
    if isinstance(cause, ConnectionResetError) and "http://" in server:
        # A port that expects TLS resets the connection when it gets plain HTTP.
        message += " Is its address https:// instead?"
    return ClusterError(message, kind=faults.UNREACHABLE)


def _root_cause(error: BaseException) -> BaseException:
    """Unwrap the client's and urllib3's exceptions to find the underlying socket or TLS error."""
    # An OSError with a number comes from the socket or from TLS; those of `requests` have none.
    while not isinstance(getattr(error, "errno", None), int):
        wrapped = (error.__cause__, *getattr(error, "errors", ()), *error.args)
        inner = next((item for item in wrapped if isinstance(item, BaseException)), None)
        if inner is None:
            break
        error = inner
    return error
