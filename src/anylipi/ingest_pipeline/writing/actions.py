"""Turns documents and their words into actions for a client's bulk helper."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from anylipi.errors import InputError
from anylipi.files import Record, Rejected
from anylipi.ingest_pipeline.destination import Destination
from anylipi.ingest_pipeline.inputs.documents import identify
from anylipi.ingest_pipeline.inputs.sampling import sample_of
from anylipi.ingest_pipeline.writing.batches import batches, enricher_for
from anylipi.ingest_pipeline.writing.column_types import with_typed_columns
from anylipi.ingest_pipeline.writing.routing import Router
from anylipi.ingest_pipeline.writing.vocabulary_upkeep import VocabularyWriter
from anylipi.ingest_pipeline.writing.writer import model_for


def actions(
    destination: Destination,
    items: Iterable[Record | Rejected],
    on_rejected: Callable[[Rejected], object] | None,
) -> Iterator[dict[str, Any]]:
    """Return the bulk actions. The index is checked at once, and `items` is read lazily.

    An older copy of a document in another index is not deleted, since the bulk helper may fail to
    write the new one.
    """
    destination.confirm()
    words, model = VocabularyWriter(destination), model_for(destination)
    words.merge()
    route = Router(destination.refreshed() if destination.member.is_partial else destination)

    def generate() -> Iterator[dict[str, Any]]:
        records, sample, *_ = sample_of(items)
        typed = with_typed_columns(destination, sample)
        with enricher_for(typed, model) as enrich:
            for batch in map(enrich, batches(identify(records, typed.metadata.id_field))):
                destination.confirm(writable=False)
                documents, refused, _ = route(batch.documents)
                for name, source in batch.words.items():
                    where = {"_index": words.name, "_id": name}
                    yield {**where, **words.options_of(name), "_source": source}
                for document in documents:
                    where = {"_index": destination.request_name, "_id": document.id}
                    yield {**where, **document.action, "_source": document.source}
                for rejected in batch.rejected + refused:
                    if on_rejected is None:
                        raise InputError(f"{rejected.place}: {rejected.reason}")
                    on_rejected(rejected)
        destination.confirm(writable=False)
        words.confirm()

    return generate()
