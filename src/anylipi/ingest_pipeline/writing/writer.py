"""Streams documents to a cluster, enriching one batch while earlier ones are being sent."""

import logging
import secrets
from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Future, wait
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from typing import Any

from anylipi.cluster import codec, faults
from anylipi.errors import ClusterError
from anylipi.files import Record, Rejected
from anylipi.ingest_pipeline.destination import Destination, Refresh, action, bulk_error
from anylipi.ingest_pipeline.inputs.documents import Document, identify
from anylipi.ingest_pipeline.inputs.sampling import sample_of
from anylipi.ingest_pipeline.stored.locations import if_unchanged
from anylipi.ingest_pipeline.writing.background import start
from anylipi.ingest_pipeline.writing.batches import Batch, batches, enricher_for
from anylipi.ingest_pipeline.writing.column_types import with_typed_columns
from anylipi.ingest_pipeline.writing.routing import RoutedBatch, Router
from anylipi.ingest_pipeline.writing.vocabulary_upkeep import VocabularyWriter
from anylipi.mappings.metadata import has_word_pages
from anylipi.storage import models
from anylipi.terminal import progress
from anylipi.transliteration import Model

_log = logging.getLogger(__name__)

# Seconds for which writes are retried: long enough for a node to restart.
RETRY_TIMEOUT = 120.0
# The most batches that are read but not yet written, which bounds memory.
_IN_FLIGHT = 3
# Seconds that an interrupted write waits for the batches in flight.
_LAST_WAIT = 3.0
_FEW, _WRITES_PER_LOOK = 10, 8
# Statuses that reject one document. Any other failure stops the write, since fixing the document
# would not help.
_DOCUMENT_ERRORS = (400, 413)

_Sent = tuple[int, list[Rejected]]


def write_records(
    destination: Destination,
    items: Iterable[Record | Rejected],
    on_rejected: Callable[[Rejected], object],
    workers: int = 1,
) -> int:
    """Type new columns, assign ids, and write the records. Return how many were written."""
    items, sample, _, is_whole = sample_of(items)
    destination.check_privilege()
    destination = with_typed_columns(destination, sample).refreshed()
    # A few documents are written at once, which needs fewer checks and no refresh of its own.
    is_brief = is_whole and len(sample) <= _FEW
    if is_brief and destination.refreshing is Refresh.AFTERWARDS:
        destination = replace(destination, refreshing=Refresh.EACH_BULK)
    with progress("indexing", "documents") as advance:
        documents = identify(items, destination.metadata.id_field)
        return write_documents(
            destination, documents, on_rejected, advance, Router(destination), workers, is_brief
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
    is_brief: bool = False,
) -> int:
    """Write the documents, and return how many were written. They are searchable on return.

    `advance` is called with each batch's count, and `route` sets the routing of each batch.
    `is_brief` says that the destination was confirmed just now, and that the documents are at hand.
    """
    words, model = VocabularyWriter(destination), model_for(destination)
    sending: deque[Future[_Sent]] = deque()
    written = 0

    def list_words(batch: Batch) -> None:
        if batch.documents and not is_brief:
            destination.confirm()
        words.write(batch.words)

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
        enrich = stack.enter_context(enricher_for(destination, model, workers))
        stack.callback(wait, sending, _LAST_WAIT)
        enriched: Future[Batch] | None = None
        listed: Future[None] | None = None
        try:
            for batch in batches(items):
                if workers == 1:
                    # Enrich inline, since another thread would only compete for the GIL.
                    enrich(batch)
                drain(_IN_FLIGHT - 1)
                if workers > 1:
                    enriched = start(partial(enrich, batch), enriched)
                # Documents wait for all earlier words, so a crash leaves none whose words are lost.
                listed = start(partial(list_words, batch), enriched, listed)
                sending.append(start(partial(_send, destination, route, batch), listed))
        except Exception as error:
            # If reading the input failed, still write and refresh everything read before that.
            if not isinstance(error, ClusterError):
                drain(0)
                destination.finish()
            raise
        drain(0)
    destination.finish()
    if not is_brief:
        words.confirm()
    # A brief write seldom finds a merge due, so only some of them look.
    is_looking = not is_brief or not secrets.randbelow(_WRITES_PER_LOOK)
    if has_word_pages(destination.metadata.format) and is_looking:
        words.merge()
    return written


def model_for(destination: Destination) -> Model:
    """Load the index's model, and warn if its own is lost."""
    metadata = destination.metadata
    model = models.model_of(destination.cluster, metadata)
    if metadata.own_model and model.name != metadata.model:
        _log.warning("The model of %r cannot be read; using the shipped one.", metadata.index)
    return model


def delete_documents(
    destination: Destination, documents: Sequence[tuple[str, Mapping[str, Any]]]
) -> None:
    """Delete documents, given as (id, bulk options). Missing or changed ones are skipped."""
    destination.confirm()
    actions = [action("delete", destination.request_name, *each) for each in documents]
    for failure in destination.bulk(actions):
        if failure.status != faults.CONFLICT:
            raise bulk_error(destination.request_name, failure)


def _send(
    destination: Destination,
    route: Callable[[list[Document]], RoutedBatch],
    batch: Batch,
) -> _Sent:
    documents, refused, moved = route(batch.documents)
    old_destinations = [
        _old_destination(destination, index) for index in {hit["_index"] for hit in moved.values()}
    ]
    actions = [
        action("index", destination.request_name, document.id, document.action)
        + _line(document.source)
        for document in documents
    ]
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
