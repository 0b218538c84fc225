"""The streaming writer. It enriches one batch while the cluster takes the ones before."""

import logging
import threading
from collections import deque
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Future, wait
from typing import Any

from anylipi.cluster import BulkFailure, Cluster, catalog, codec, path
from anylipi.errors import ClusterError
from anylipi.files import Record, Rejected
from anylipi.ingest_pipeline.batches import Batch, batches
from anylipi.ingest_pipeline.documents import Document, identify
from anylipi.mappings import vocabulary
from anylipi.mappings.description import Description
from anylipi.terminal import progress
from anylipi.transliteration import Model

_log = logging.getLogger(__name__)

# Seconds of waiting for a cluster in trouble: enough for a node to restart.
PATIENCE = 120.0
CONFLICT = 409
_IN_FLIGHT = 2
# Seconds that an interrupted run gives to the batches that are on their way.
_LAST_WAIT = 3.0
# Any other failure is the cluster's, and mending the document would not help.
_FAULTS_OF_A_DOCUMENT = (400, 413)

_Sent = tuple[int, list[Rejected]]


def write_records(
    cluster: Cluster,
    description: Description,
    items: Iterable[Record | Rejected],
    on_rejected: Callable[[Rejected], object],
) -> int:
    """Give the records ids and write them, showing progress. Return how many went in."""
    with progress("indexing", "documents") as advance:
        documents = identify(items, description.id_field)
        return write(cluster, description, documents, on_rejected, advance)


def write(
    cluster: Cluster,
    description: Description,
    items: Iterable[Document | Rejected],
    on_rejected: Callable[[Rejected], object],
    advance: Callable[[int], object] = lambda _: None,
) -> int:
    """Write the documents, searchable on return, and return how many went in."""
    model = prepare(cluster, description)
    sending: deque[Future[_Sent]] = deque()
    written = 0

    def settle(down_to: int) -> None:
        nonlocal written
        while len(sending) > down_to:
            count, rejected = sending[0].result()
            sending.popleft()
            written += count
            advance(count)
            for item in sorted(rejected, key=lambda item: item.place):
                on_rejected(item)

    try:
        try:
            for batch in batches(items, description, model):
                settle(_IN_FLIGHT - 1)
                sending.append(_start_sending(cluster, description, batch))
        except Exception as error:
            # If it was the input that failed, all that came before is still to be searchable.
            if not isinstance(error, ClusterError):
                settle(0)
                refresh(cluster, description)
            raise
        settle(0)
    finally:
        wait(sending, _LAST_WAIT)
    refresh(cluster, description)
    return written


def prepare(cluster: Cluster, description: Description) -> Model:
    """Make sure that the index and its vocabulary are there, and return the index's model."""
    catalog.confirm(cluster, description)
    if catalog.ensure_vocabulary(cluster, description.vocabulary):
        _log.warning(
            "The vocabulary %r was missing. `anylipi reindex` brings back the words of earlier "
            "documents.",
            description.vocabulary,
        )
    return catalog.model_of(cluster, description)


def refresh(cluster: Cluster, description: Description) -> None:
    """Make what was written searchable, and make sure that it went to the index that is in use."""
    both = path(f"{description.vocabulary},{description.index}", "_refresh")
    cluster.request("POST", both, params={"ignore_unavailable": True})
    catalog.confirm(cluster, description, writable=False)


def action(verb: str, index: str, name: str, options: Mapping[str, Any]) -> bytes:
    """Return the first line of a bulk action."""
    return codec.encode({verb: {"_index": index, "_id": name, **options}}) + b"\n"


def refusal(index: str, failure: BulkFailure) -> ClusterError:
    """Return the error for an action that the cluster would not carry out."""
    if (failure.status, failure.kind) == (403, catalog.BLOCKED):
        return catalog.blocked(index)
    message = f"could not write to {index!r}: {failure.reason}"
    return ClusterError(message, failure.status, failure.kind)


def _start_sending(cluster: Cluster, description: Description, batch: Batch) -> Future[_Sent]:
    """A pool's threads would keep an interrupted process alive until their patience ran out."""
    future: Future[_Sent] = Future()

    def work() -> None:
        try:
            future.set_result(_send(cluster, description, batch))
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=work, daemon=True).start()
    return future


def _send(cluster: Cluster, description: Description, batch: Batch) -> _Sent:
    words = [
        action("create", description.vocabulary, entry[vocabulary.WORD], {}) + _line(entry)
        for entry in batch.entries
    ]
    documents = [
        action("index", description.index, document.id, document.action) + _line(document.source)
        for document in batch.documents
    ]
    if documents:
        catalog.confirm(cluster, description)
    # Words go first, so that a crash leaves no document whose words the vocabulary lacks.
    for failure in cluster.bulk(words):
        if failure.status != CONFLICT:
            raise refusal(description.vocabulary, failure)
    refused = []
    for failure in cluster.bulk(documents):
        if failure.status not in _FAULTS_OF_A_DOCUMENT or failure.kind == "index_closed_exception":
            raise refusal(description.index, failure)
        place, data = batch.documents[failure.position].record
        refused.append(Rejected(place, failure.reason, data))
    return len(documents) - len(refused), batch.rejected + refused


def _line(value: object) -> bytes:
    return codec.encode(value) + b"\n"
