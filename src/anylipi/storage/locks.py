"""Lets one process at a time change an index's `_meta`.

A cluster replaces `_meta` as a whole, and takes no condition on what it held. It does take one on
a document, so the lock is a document in the index's vocabulary.
"""

import math
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from anylipi.cluster import faults
from anylipi.cluster.adapter import Cluster
from anylipi.errors import ClusterError
from anylipi.mappings.metadata import IndexMetadata
from anylipi.mappings.vocabulary import LOCK_ID
from anylipi.storage import vocabularies
from anylipi.storage.vocabularies import version_condition

# Seconds after which a holder counts as killed. A shorter wait could overtake a slow one.
LEASE = 45.0
_PAUSE = 0.05


@contextmanager
def metadata_lock(cluster: Cluster, metadata: IndexMetadata) -> Iterator[None]:
    """Hold an index's lock. If its vocabulary is lost or cannot be written, go on without one."""
    lock, held = _Lock(cluster, metadata), None
    try:
        # A write to a missing vocabulary would auto-create an index without our mappings.
        held = lock.acquire() if vocabularies.find(cluster, metadata.vocabulary) else None
    except ClusterError as error:
        is_refused = error.status == 403 and not faults.is_retryable(error)
        if not (is_refused or faults.is_unsupported(error)):
            raise
    try:
        yield
    finally:
        if held:
            # A lock that cannot be released expires.
            with suppress(ClusterError):
                lock.request("DELETE", **held)


class _Lock:
    def __init__(self, cluster: Cluster, metadata: IndexMetadata) -> None:
        self._cluster, self._metadata = cluster, metadata

    def acquire(self) -> dict[str, int]:
        """Wait for the lock, and return the condition that it is still ours.

        A waiter times the lease itself, so the machines' clocks need not agree.
        """
        ours, seen, deadline = {"holder": secrets.token_hex(8)}, None, math.inf
        while True:
            condition = seen if seen and time.monotonic() > deadline else {"op_type": "create"}
            if written := self.request("PUT", ours, **condition):
                return version_condition(written)
            if found := self.request("GET"):
                # Our own request may have been carried out and then retried.
                if found.get("_source") == ours:
                    return version_condition(found)
                if seen != version_condition(found):
                    seen, deadline = version_condition(found), time.monotonic() + LEASE
                time.sleep(_PAUSE)
            else:
                seen = None

    def request(self, method: str, body: Any = None, **params: Any) -> Any:
        """Send a request for the lock's document. Return None if it conflicts or finds none."""
        index, name = self._metadata.vocabulary, LOCK_ID + self._metadata.index
        try:
            return vocabularies.request_document(self._cluster, method, index, name, body, **params)
        except ClusterError as error:
            if error.status != faults.CONFLICT and (
                error.status != 404 or error.kind or method == "PUT"
            ):
                raise
            return None
