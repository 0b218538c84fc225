"""The streaming writer. It enriches one batch while the cluster takes the ones before."""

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
from anylipi.ingest_pipeline.locations import unchanged
from anylipi.ingest_pipeline.routing import RoutedBatch, Router
from anylipi.ingest_pipeline.sampling import sample_of
from anylipi.ingest_pipeline.word_analysis import Entry
from anylipi.mappings import vocabulary
from anylipi.storage import models, vocabularies
from anylipi.terminal import progress
from anylipi.transliteration import Model

_log = logging.getLogger(__name__)

# Seconds of waiting for a cluster in trouble: enough for a node to restart.
RETRY_TIMEOUT = 120.0
CONFLICT = 409
# Batches that have been read and are not yet written. Workers may be enriching one of them.
_IN_FLIGHT = 3
# Seconds that an interrupted run gives to the batches that are on their way.
_LAST_WAIT = 3.0
# Any other failure is the cluster's, and mending the document would not help.
_FAULTS_OF_A_DOCUMENT = (400, 413)

T = TypeVar("T")
_Sent = tuple[int, list[Rejected]]


class WriteContext(NamedTuple):
    """`routes_words` says that an index template made the vocabulary require routing."""

    model: Model
    routes_words: bool

    def options_of(self, entry: Entry) -> dict[str, str]:
        """Return what the bulk action of a word needs beside its index and id."""
        return {"routing": entry[vocabulary.WORD]} if self.routes_words else {}


def write_records(
    destination: Destination,
    items: Iterable[Record | Rejected],
    on_rejected: Callable[[Rejected], object],
    workers: int = 1,
) -> int:
    """Give the records ids and write them, showing progress. Return how many went in."""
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
    place: Callable[[list[Document]], RoutedBatch] = lambda documents: RoutedBatch(
        documents, [], {}
    ),
    workers: int = 1,
) -> int:
    """Write the documents, searchable on return, and return how many went in."""
    context = prepare(destination)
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

    with ExitStack() as stack:
        enrich = stack.enter_context(BatchEnricher(destination.metadata, context.model, workers))
        stack.callback(wait, sending, _LAST_WAIT)
        enriched: Future[Batch] | None = None
        try:
            for batch in batches(items):
                if workers == 1:
                    # A thread would only fight this one for the interpreter.
                    enrich(batch)
                settle(_IN_FLIGHT - 1)
                if workers > 1:
                    enriched = _start(partial(enrich, batch), after=enriched)
                sending.append(_start(partial(_send, destination, context, place, batch), enriched))
        except Exception as error:
            # If it was the input that failed, all that came before is still to be searchable.
            if not isinstance(error, ClusterError):
                settle(0)
                destination.finish()
            raise
        settle(0)
    destination.finish()
    return written


def prepare(destination: Destination) -> WriteContext:
    """Make sure that the index and its vocabulary are there and fit, and load the index's model."""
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
    """Delete documents, each given by its id and its action's options, if they are there."""
    destination.confirm()
    actions = [action("delete", destination.request_name, *each) for each in documents]
    for failure in destination.bulk(actions):
        if failure.status != CONFLICT:
            raise bulk_error(destination.request_name, failure)


def _start(task: Callable[[], T], after: Future[Any] | None) -> Future[T]:
    """A pool's threads would keep an interrupted process alive until their patience ran out."""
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
    place: Callable[[list[Document]], RoutedBatch],
    batch: Batch,
) -> _Sent:
    if batch.documents:
        destination.confirm()
    documents, refused, moved = place(batch.documents)
    homes = [_home(destination, index) for index in {hit["_index"] for hit in moved.values()}]
    listed = destination.metadata.vocabulary
    words = [
        action("create", listed, entry[vocabulary.WORD], context.options_of(entry)) + _line(entry)
        for entry in batch.entries
    ]
    actions = [
        action("index", destination.request_name, document.id, document.action)
        + _line(document.source)
        for document in documents
    ]
    # Words go first, so that a crash leaves no document whose words the vocabulary lacks.
    for failure in destination.bulk(words):
        if failure.status != CONFLICT:
            raise bulk_error(listed, failure)
    failures = destination.bulk(actions)
    for failure in failures:
        if failure.status not in _FAULTS_OF_A_DOCUMENT or failure.kind == faults.CLOSED:
            raise bulk_error(destination.request_name, failure)
        document = documents[failure.position]
        refused.append(Rejected(document.record.place, failure.reason, document.record.data))
        moved.pop(document.id, None)
    for home in homes:
        # One that shared its shard with the new version was replaced by it, and so has changed.
        here = [hit for hit in moved.values() if hit["_index"] == home.member.index]
        delete_documents(home, [(hit["_id"], unchanged(hit)) for hit in here])
        home.finish()
    return len(documents) - len(failures), batch.rejected + refused


def _home(destination: Destination, index: str) -> Destination:
    """Return the way to an index that has earlier versions, if they can be deleted from it."""
    home = Destination.of(destination.cluster, destination.target, destination.target.member(index))
    home.confirm()
    return home.refreshed()


def _line(value: object) -> bytes:
    return codec.encode(value) + b"\n"
