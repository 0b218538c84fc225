"""Sends requests, multi-searches and bulk writes the same way to OpenSearch and Elasticsearch."""

import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import Any, NamedTuple

from anylipi.cancellation import checkpoint
from anylipi.cluster import codec, faults
from anylipi.cluster.faults import Backoff
from anylipi.cluster.lazy_client import LazyClient
from anylipi.cluster.transports import NDJSON, Request, transport_for
from anylipi.errors import ClusterError

# In seconds. Long enough for a full queue to drain, and short enough that a search of a dead
# cluster fails fast.
DEFAULT_RETRY_TIMEOUT = 3.0

# The body of a search that only asks whether any document matches. It avoids `terminate_after`,
# with which OpenSearch 3.8 finds nothing if a whole large segment matches.
ANY = {"size": 0, "track_total_hits": 1}

# Every item keeps its status. Otherwise the server would drop the items that succeeded, and the
# positions of the others would shift.
_BULK_FILTER = "items.*.status,items.*.error"
_SEARCH_OUTCOME = ("status", "error", "timed_out", "_shards")


class BulkFailure(NamedTuple):
    """A bulk action that failed. `position` is its index in the batch."""

    position: int
    status: int
    kind: str
    reason: str


class Cluster:
    """Wraps the user's `opensearch-py` or `elasticsearch` client in one thread-safe interface.

    A call that meets a transient failure (overload, a timeout, a lost connection or node) is
    retried for up to `retry_timeout` seconds after the first failure. The client's own timeout
    limits each attempt.
    """

    def __init__(self, client: Any, retry_timeout: float = DEFAULT_RETRY_TIMEOUT) -> None:
        self.client = client
        self.retry_timeout = retry_timeout
        # A context manager that is entered around each request. The service uses it to let another
        # thread compute while this one waits for the cluster.
        self.waiting: Callable[[], AbstractContextManager[None]] = nullcontext
        self._transport = None if isinstance(client, LazyClient) else transport_for(client)
        # The smallest body that got a 413. Later batches of this size are split before sending.
        self._refused_size = sys.maxsize

    def request(
        self,
        method: str,
        path: str,
        body: Any = None,
        params: Mapping[str, Any] | None = None,
        *,
        retry: bool = True,
    ) -> Any:
        """Send a JSON body, given as a value or as bytes, and return the decoded response.

        Raises ClusterError for any status from 300 up. A request whose response is lost may have
        been carried out, so pass `retry=False` for one that must not happen twice.
        """
        body = None if body is None else _encoded(body)
        query = {name: _text(value) for name, value in (params or {}).items() if value is not None}
        backoff = Backoff(self.retry_timeout if retry else 0)
        return self._send(Request(method, path, query, body), backoff)

    def msearch(
        self,
        searches: Sequence[tuple[str | Mapping[str, Any], dict[str, Any] | bytes]],
        *,
        filter_path: str | Sequence[str] | None = None,
        omit: Sequence[str] = (),
        **options: Any,
    ) -> list[dict[str, Any]]:
        """Run (index, body) searches in one request, and return their responses in order.

        `filter_path` names the parts of each response to keep, such as `hits.hits._id`, or else
        `omit` those to leave out. `options`, such as `search_type`, go into the header of each
        search. A search may give its own header in place of the index name, and then gets no
        `options`. Raises ClusterError if any search fails or returns partial results.
        """
        headers = ({"index": to, **options} if isinstance(to, str) else to for to, _ in searches)
        lines = [
            b"%b\n%b\n" % (codec.encode(header), _encoded(body))
            for header, (_, body) in zip(headers, searches, strict=True)
        ]
        params = {"filter_path": ",".join(f"-responses.{x}" for x in omit)} if omit else {}
        if filter_path:
            parts = (*_text(filter_path).split(","), *_SEARCH_OUTCOME)
            params["filter_path"] = ",".join(
                f"responses.{part.removeprefix('responses.')}" for part in parts
            )
        request = Request("POST", "/_msearch", params, content_type=NDJSON)
        responses: dict[int, dict[str, Any]] = {}
        backoff = Backoff(self.retry_timeout)
        pending: Sequence[int] = range(len(lines))
        while True:
            errors = {}
            for position, response in self._batch(request, "responses", lines, pending, backoff):
                if (error := _search_error(response)) is None:
                    responses[position] = response
                elif faults.is_retryable(error):
                    errors[position] = error
                else:
                    raise error
            if not errors:
                return [responses[position] for position in range(len(lines))]
            pending = list(errors)
            if not backoff.wait():
                raise errors[pending[0]]

    def bulk(self, actions: Sequence[bytes], *, refresh: bool = False) -> list[BulkFailure]:
        """Send bulk actions, each as complete lines of NDJSON, and return those that failed.

        A retry may repeat or reorder actions, so each should name a different `_id`. Raises
        ClusterError if a whole request fails; some actions may have been applied by then.
        """
        params = {"filter_path": _BULK_FILTER} | ({"refresh": "true"} if refresh else {})
        request = Request("POST", "/_bulk", params, content_type=NDJSON)
        failures: list[BulkFailure] = []
        backoff = Backoff(self.retry_timeout)
        pending: Sequence[int] = range(len(actions))
        while True:
            retryable: list[BulkFailure] = []
            for position, item in self._batch(request, "items", actions, pending, backoff):
                outcome = item if "error" in item else next(iter(item.values()))
                if "error" in outcome:
                    status, error = outcome["status"], outcome["error"]
                    failure = BulkFailure(position, status, *faults.cause_of(error))
                    is_retryable = faults.is_retryable(faults.response_error(status, outcome))
                    (retryable if is_retryable else failures).append(failure)
            if not (retryable and backoff.wait()):
                return sorted(failures + retryable)
            pending = [failure.position for failure in retryable]

    def _send(self, request: Request, backoff: Backoff) -> Any:
        transport = self._transport = self._transport or transport_for(self.client.get())

        def attempt() -> Any:
            reply = transport.send(request)
            if reply.status >= 300:
                raise faults.response_error(reply.status, reply.body)
            if isinstance(reply.body, str) and not request.path.startswith("/_cat"):
                raise faults.not_a_cluster(reply.status)
            return reply.body

        checkpoint()
        with self.waiting():
            return backoff.retry(attempt)

    def _batch(
        self,
        request: Request,
        key: str,
        lines: Sequence[bytes],
        positions: Sequence[int],
        backoff: Backoff,
    ) -> Iterator[tuple[int, dict[str, Any]]]:
        """Yield (position, response item) pairs, splitting requests that are too large in half."""
        if not positions:
            return
        body = b"".join([lines[position] for position in positions])
        if len(positions) == 1 or len(body) < self._refused_size:
            try:
                answer = self._send(request._replace(body=body), backoff)
            except ClusterError as error:
                if error.status != faults.TOO_LARGE:
                    raise
                self._refused_size = min(self._refused_size, len(body))
            else:
                items = answer.get(key, ()) if isinstance(answer, dict) else ()
                if len(items) != len(positions):
                    raise ClusterError(
                        f"The cluster answered for {len(items)} of {len(positions)} items."
                    )
                yield from zip(positions, items, strict=True)
                return
        if len(positions) == 1:
            reason = f"{len(body):,} bytes is more than the cluster takes in one request"
            cause = {"type": "request_too_large", "reason": reason}
            yield positions[0], {"status": faults.TOO_LARGE, "error": cause}
            return
        middle = len(positions) // 2
        yield from self._batch(request, key, lines, positions[:middle], backoff)
        yield from self._batch(request, key, lines, positions[middle:], backoff)


def _encoded(body: Any) -> bytes:
    return body if isinstance(body, bytes) else codec.encode(body)


def _text(value: Any) -> str:
    """Format a query parameter: lists with commas, and booleans in lower case."""
    if isinstance(value, list | tuple):
        return ",".join(value)
    return str(value).lower() if isinstance(value, bool) else str(value)


def _search_error(response: dict[str, Any]) -> ClusterError | None:
    if "error" in response:
        return faults.response_error(response.get("status", 500), response)
    if response.get("timed_out"):
        return ClusterError("The cluster's own time limit cut a search short.", 500)
    shards = response.get("_shards", {})
    if shards.get("failures"):
        return faults.response_error(500, {"error": shards["failures"][0].get("reason")})
    # OpenSearch counts a shard that has no live copy as neither successful nor failed.
    if missing := shards.get("total", 0) - shards.get("successful", 0):
        message = f"{missing} of the index's {shards['total']} shards did not answer."
        return ClusterError(message, 503, "no_shard_available_action_exception")
    return None
