"""Streams documents to a cluster, enriching one batch while earlier ones are being sent."""

import logging
import threading
from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Future, wait
from contextlib import ExitStack
from functools import partial
from typing import Any, NamedTuple, TypeVar

from anylipi.cluster import codec, faults
from anylipi.errors import ClusterError
from anylipi.files import Record, Rejected
from anylipi.ingest_pipeline.batches import Batch, BatchEnricher, batches
from anylipi.ingest_pipeline.column_types import with_typed_columns
from anylipi.ingest_pipeline.destination import Destination, action, bulk_error
from anylipi.ingest_pipeline.documents import Document, identify
from anylipi.ingest_pipeline.locations import if_unchanged
from anylipi.ingest_pipeline.routing import RoutedBatch, Router
from anylipi.ingest_pipeline.sampling import sample_of
from anylipi.ingest_pipeline.word_analysis import Entry
from anylipi.mappings import vocabulary
from anylipi.storage import models, vocabularies
from anylipi.terminal import progress
from anylipi.transliteration import Model

_log = logging.getLogger(__name__)

# Seconds for which writes are retried: long enough for a node to restart.
RETRY_TIMEOUT = 120.0
CONFLICT = 409
# The most batches that are read but not yet written, which bounds memory.
_IN_FLIGHT = 3
# Seconds that an interrupted write waits for the batches in flight.
_LAST_WAIT = 3.0
# Statuses that reject one document. Any other failure stops the write, since fixing the document
# would not help.
_DOCUMENT_ERRORS = (400, 413)

T = TypeVar("T")
_Sent = tuple[int, list[Rejected]]


class WriteContext(NamedTuple):
    """The index's `model`, and whether a template made its vocabulary require routing."""

    model: Model
    routes_words: bool

    def options_of(self, entry: Entry) -> dict[str, str]:
        """Return the `routing` option for an entry's bulk action, if one is needed."""
        return {"routing": entry[vocabulary.WORD]} if self.routes_words else {}


def write_records(
    destination: Destination,
    items: Iterable[Record | Rejected],
    on_rejected: Callable[[Rejected], object],
    workers: int = 1,
) -> int:
    """Type new columns, assign ids, and write the records. Return how many were written."""
    items, sample, _ = sample_of(items)
    destination.check_privilege()
    destination = with_typed_columns(destination, sample).refreshed()
    with progress("indexing", "documents") as advance:
        documents = identify(items, destination.metadata.id_field)
        return write_documents(
            destination, documents, on_rejected, advance, Router(destination), workers
        )


def write_documents(
    destination: Destination,
    items: Iterable[Document | Rejected],
    on_rejected: Callable[[Rejected], object],
    advance: Callable[[int], object] = lambda _: None,
    route: Callable[[list[Document]], RoutedBatch] = lambda documents: RoutedBatch(
        documents, [], {}
    ),
    workers: int = 1,
) -> int:
    """Write the documents, and return how many were written. They are searchable on return.

    `advance` is called with each batch's count, and `route` sets the routing of each batch.
    """
    context = prepare(destination)
    sending: deque[Future[_Sent]] = deque()
    written = 0

    def drain(down_to: int) -> None:
        nonlocal written
        while len(sending) > down_to:
            count, rejected = sending[0].result()
            sending.popleft()
            written += count
            advance(count)
            for item in sorted(rejected, key=lambda item: item.place):
                on_rejected(item)

    with ExitStack() as stack:
        enrich = stack.enter_context(BatchEnricher(destination.metadata, context.model, workers))
        stack.callback(wait, sending, _LAST_WAIT)
        enriched: Future[Batch] | None = None
        try:
            for batch in batches(items):
                if workers == 1:
                    # Enrich inline, since another thread would only compete for the GIL.
                    enrich(batch)
                drain(_IN_FLIGHT - 1)
                if workers > 1:
                    enriched = _start(partial(enrich, batch), after=enriched)
                sending.append(_start(partial(_send, destination, context, route, batch), enriched))
        except Exception as error:
            # If reading the input failed, still write and refresh everything read before that.
            if not isinstance(error, ClusterError):
                drain(0)
                destination.finish()
            raise
        drain(0)
    destination.finish()
    return written


def prepare(destination: Destination) -> WriteContext:
    """Check the index, recreate its vocabulary if that is missing, and load its model."""
    cluster, metadata = destination.cluster, destination.metadata
    destination.confirm()
    if (words := vocabularies.find(cluster, metadata.vocabulary)) is None:
        words = vocabularies.create(cluster, metadata)
        _log.warning(
            "The vocabulary %r was missing. `anylipi reindex` brings back the words of earlier "
            "documents.",
            metadata.vocabulary,
        )
    model = models.model_of(cluster, metadata)
    if metadata.own_model and model.name != metadata.model:
        _log.warning("The model of %r cannot be read; using the shipped one.", metadata.index)
    return WriteContext(model, vocabulary.needs_routing(words))


def delete_documents(
    destination: Destination, documents: Sequence[tuple[str, Mapping[str, Any]]]
) -> None:
    """Delete documents, given as (id, bulk options). Missing or changed ones are skipped."""
    destination.confirm()
    actions = [action("delete", destination.request_name, *each) for each in documents]
    for failure in destination.bulk(actions):
        if failure.status != CONFLICT:
            raise bulk_error(destination.request_name, failure)


def _start(task: Callable[[], T], after: Future[Any] | None) -> Future[T]:
    """Run a task in a daemon thread, once `after` has finished.

    A thread pool would keep an interrupted process alive until its retries timed out.
    """
    future: Future[T] = Future()

    def work() -> None:
        try:
            if after:
                after.result()
            future.set_result(task())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=work, daemon=True).start()
    return future


def _send(
    destination: Destination,
    context: WriteContext,
    route: Callable[[list[Document]], RoutedBatch],
    batch: Batch,
) -> _Sent:
    if batch.documents:
        destination.confirm()
    documents, refused, moved = route(batch.documents)
    old_destinations = [
        _old_destination(destination, index) for index in {hit["_index"] for hit in moved.values()}
    ]
    vocabulary_index = destination.metadata.vocabulary
    words = [
        action("create", vocabulary_index, entry[vocabulary.WORD], context.options_of(entry))
        + _line(entry)
        for entry in batch.entries
    ]
    actions = [
        action("index", destination.request_name, document.id, document.action)
        + _line(document.source)
        for document in documents
    ]
    # Write the vocabulary first, so that a crash leaves no document whose words it lacks.
    for failure in destination.bulk(words):
        if failure.status != CONFLICT:
            raise bulk_error(vocabulary_index, failure)
    failures = destination.bulk(actions)
    for failure in failures:
        if failure.status not in _DOCUMENT_ERRORS or failure.kind == faults.CLOSED:
            raise bulk_error(destination.request_name, failure)
        document = documents[failure.position]
        refused.append(Rejected(document.record.place, failure.reason, document.record.data))
        moved.pop(document.id, None)
    for old in old_destinations:
        # An older copy on the same shard was already overwritten. The version check keeps us from
        # deleting the new document in its place.
        here = [hit for hit in moved.values() if hit["_index"] == old.member.index]
        delete_documents(old, [(hit["_id"], if_unchanged(hit)) for hit in here])
        old.finish()
    return len(documents) - len(failures), batch.rejected + refused


def _old_destination(destination: Destination, index: str) -> Destination:
    """Return the destination for an index that has older copies. Raise if it is not writable."""
    old = Destination.of(destination.cluster, destination.target, destination.target.member(index))
    old.confirm()
    return old.refreshed()


def _line(value: object) -> bytes:
    return codec.encode(value) + b"\n"
