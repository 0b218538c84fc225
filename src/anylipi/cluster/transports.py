"""One request through either official client, with its own retries off and its errors made ours."""

import inspect
import operator
import sys
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from anylipi.cluster import codec, faults
from anylipi.errors import ClusterError, InputError

JSON = "application/json"
NDJSON = "application/x-ndjson"
_REFUSALS = range(300, 600)


class Request(NamedTuple):
    method: str
    path: str
    params: Mapping[str, str] | None = None
    body: bytes | None = None
    content_type: str = JSON


class Reply(NamedTuple):
    status: int
    headers: Mapping[str, str]
    body: Any


# Makes a call of a client, and returns its result.
Call = Callable[[Callable[[], Any]], Any]


class OpenSearchTransport:
    """Sends on the client's connections, which bear its hosts, TLS, credentials and time-out.

    The layer above them would decode with the slower standard library and retry without a pause.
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
                    ignore=_REFUSALS,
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
    """Sends through a view of the client that shares its connections."""

    def __init__(self, client: Any, call: Call = operator.call) -> None:
        self._call = call
        self._client = client.options(max_retries=0, ignore_status=_REFUSALS)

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
    """Return the transport that fits the client, without importing the library it is not from."""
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


def _no_answer(place: str, error: Exception) -> ClusterError:
    import ssl

    # Both libraries use this name, for unrelated classes.
    if type(error).__name__ == "ConnectionTimeout":
        return ClusterError(f"No answer came in time from {place}.", kind=faults.TIMED_OUT)
    cause = _first_cause(error)
    if isinstance(cause, ssl.SSLCertVerificationError):
        return ClusterError(
            f"The certificate of {place} is not trusted: {cause.verify_message.rstrip('.')}. "
            "If the cluster has its own authority, name its certificate in ANYLIPI_CA_FILE.",
            kind=faults.UNTRUSTED,
        )
    if isinstance(cause, ssl.SSLError) and not isinstance(cause, ssl.SSLEOFError):
        return ClusterError(
            f"TLS failed with {place} ({cause.reason}). Is its address http:// instead?",
            kind=faults.UNTRUSTED,
        )
    _, reason = faults.cause_of(getattr(cause, "strerror", None) or cause)
    message = f"Cannot reach {place}: {reason.rstrip('.')}."
    if isinstance(cause, ConnectionResetError) and "http://" in place:
        # This is all that a port which expects TLS says to a plain request.
        message += " Is its address https:// instead?"
    return ClusterError(message, kind=faults.UNREACHABLE)


def _first_cause(error: BaseException) -> BaseException:
    """Unwrap the client's and urllib3's errors, down to the socket's."""
    # An OSError with a number comes from the socket or from TLS; those of `requests` have none.
    while not isinstance(getattr(error, "errno", None), int):
        wrapped = (error.__cause__, *getattr(error, "errors", ()), *error.args)
        inner = next((item for item in wrapped if isinstance(item, BaseException)), None)
        if inner is None:
            break
        error = inner
    return error
