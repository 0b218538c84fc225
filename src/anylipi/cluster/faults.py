"""Turns error responses into ClusterError, classifies the errors, and retries with backoff."""

import random
import re
import time
from collections.abc import Callable
from typing import Any, TypeVar

from anylipi.errors import ClusterError

T = TypeVar("T")

CONFLICT, TOO_LARGE = 409, 413
# Values of `ClusterError.kind` for requests that got no response.
UNREACHABLE = "connection_error"
TIMED_OUT = "connection_timeout"
UNTRUSTED = "tls_error"
# Error types that the servers send.
NOT_FOUND = "index_not_found_exception"
BLOCKED = "cluster_block_exception"
CLOSED = "index_closed_exception"
NEEDS_ROUTING = "routing_missing_exception"

# Seconds between retries. Shorter pauses recover sooner, and add load to a struggling cluster.
FIRST_PAUSE = 0.1
LONGEST_PAUSE = 5.0
MAX_REASON_LENGTH = 600

_RETRYABLE_STATUSES = frozenset({429, 502, 503, 504})
_RETRYABLE_KINDS = frozenset(
    {
        UNREACHABLE,
        TIMED_OUT,
        # A full queue, as a shard reports it, and a node that left in mid-request (status 500).
        "es_rejected_execution_exception",
        "rejected_execution_exception",
        "no_shard_available_action_exception",
        "node_closed_exception",
        "node_disconnected_exception",
        "node_not_connected_exception",
    }
)
# Amazon answers "403 Request throttled due to too many requests".
_THROTTLED = re.compile("throttl|too many requests", re.IGNORECASE)
# Amazon quotes the whole signed request when it rejects a signature, and proxies echo headers.
_CREDENTIAL = re.compile(
    r"(?i:(authorization|x-amz-security-token)['\"]?\s*[:=]).+"
    r"|\b(Basic|ApiKey|Bearer) [\w+/=-]{16,}"
)
_ADVICE = {
    401: "Check ANYLIPI_USERNAME and ANYLIPI_PASSWORD, or ANYLIPI_API_KEY.",
    # OpenSearch's answer to the media type of Elasticsearch's client.
    406: "If the server is OpenSearch, pass an opensearch-py client.",
    "media_type_header_exception": "The 9.x client cannot reach an 8.x server: use the 8.x client.",
}


def cause_of(error: Any) -> tuple[str, str]:
    """Return the type and the reason in a response's `error` value, with credentials masked."""
    if not isinstance(error, dict):
        return "", _sanitize(str(error or ""))
    root = (error.get("root_cause") or [error])[0]
    deepest = error
    while isinstance(deepest.get("caused_by"), dict):
        deepest = deepest["caused_by"]
    reason, detail = str(root.get("reason") or ""), str(deepest.get("reason") or "")
    if deepest is not error and detail not in reason:
        reason = f"{reason}: {detail}" if reason else detail
    return str(root.get("type") or ""), _sanitize(reason)


def _sanitize(reason: str) -> str:
    reason = _CREDENTIAL.sub(lambda found: f"{found[1] or found[2]} (hidden)", reason)
    return " ".join(reason.split())[:MAX_REASON_LENGTH]


def response_error(status: int, body: Any) -> ClusterError:
    """Build the ClusterError for an error response, with advice for common mistakes."""
    if isinstance(body, dict):
        body = body.get("error") or body.get("message") or body.get("Message") or body
    kind, reason = cause_of(body)
    message = f"The cluster answered {status}" + (f" ({kind})" if kind else "")
    message += f": {reason.rstrip('.;')}." if reason else "."
    if advice := _ADVICE.get(status) or _ADVICE.get(kind):
        message += f" {advice}"
    return ClusterError(message, status, kind)


def not_a_cluster(status: int) -> ClusterError:
    """Build the error for a 2xx response that is not JSON, such as a dashboard or proxy page."""
    message = "The answer is not JSON. Is the URL that of an OpenSearch or Elasticsearch API?"
    return ClusterError(message, status)


def is_retryable(error: ClusterError) -> bool:
    """Say whether the failure is transient, so that the same request may succeed later."""
    if error.status == 403:
        return error.kind != "security_exception" and bool(_THROTTLED.search(str(error)))
    return error.status in _RETRYABLE_STATUSES or error.kind in _RETRYABLE_KINDS


def is_denied(error: ClusterError) -> bool:
    """Say whether the request failed because the user's role lacks a privilege."""
    return error.status == 403 and error.kind != BLOCKED and not is_retryable(error)


def is_unsupported(error: ClusterError) -> bool:
    """Say whether the cluster lacks a route or a parameter, as serverless services do."""
    return error.status in (400, 404, 405, 410) and error.kind not in (NOT_FOUND, CLOSED)


class Backoff:
    """Exponential backoff for one call, for up to `retry_timeout` seconds after it first fails."""

    def __init__(self, retry_timeout: float) -> None:
        self._retry_timeout = retry_timeout
        self._deadline: float | None = None
        self._pause = FIRST_PAUSE

    def wait(self) -> bool:
        """Sleep before the next attempt and return True, or return False if time is up."""
        now = time.monotonic()
        if self._deadline is None:
            self._deadline = now + self._retry_timeout
        if now >= self._deadline:
            return False
        # Jitter keeps writers that failed together from retrying together. SystemRandom is used so
        # that neither a caller's seed nor a fork gives them the same pauses.
        jitter = random.SystemRandom().uniform(0.5, 1)
        time.sleep(min(self._pause * jitter, self._deadline - now))
        self._pause = min(self._pause * 2, LONGEST_PAUSE)
        return True

    def retry(self, attempt: Callable[[], T]) -> T:
        """Call `attempt` and return its result, retrying after each transient failure."""
        while True:
            try:
                return attempt()
            except ClusterError as error:
                if not (is_retryable(error) and self.wait()):
                    raise
