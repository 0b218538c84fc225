"""A stream of documents to batches that are enriched and ready to send."""

import logging
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from anylipi.cluster import codec
from anylipi.files import Rejected
from anylipi.ingest_pipeline.documents import Document, size_of
from anylipi.ingest_pipeline.enricher import Enricher, Entry
from anylipi.mappings.description import Description
from anylipi.mappings.fields import ROOT, VALUE, texts_of
from anylipi.mappings.values import values_of
from anylipi.transliteration import Model

_log = logging.getLogger(__name__)

# A batch ends at either limit. Larger ones save a little time and take more memory on both sides.
_MOST_DOCUMENTS = 2000
_MOST_BYTES = 750_000


@dataclass
class Batch:
    """The `source` of each document has its derived object. `entries` are their new words."""

    documents: list[Document] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    rejected: list[Rejected] = field(default_factory=list)


def batches(
    items: Iterable[Document | Rejected], description: Description, model: Model
) -> Iterator[Batch]:
    """Yield the items in batches. If reading fails, what was read comes before the error."""
    enricher = Enricher(model, description.language, description.format)
    count, any_text = 0, False
    for batch in _gather(items):
        texts = [
            texts_of(document.source, description.fields, description.id_field)
            for document in batch.documents
        ]
        derived, batch.entries = enricher.enrich(texts)
        for document, found in zip(batch.documents, derived, strict=True):
            values = values_of(document.source, description.notations)
            document.source[ROOT] = found | {VALUE: values} if values else found
        count, any_text = count + len(texts), any_text or any(texts)
        yield batch
    if count and description.fields and not any_text:
        names = ", ".join(map(repr, description.fields))
        _log.warning("None of these documents has text in a searched field: %s", names)


def _gather(items: Iterable[Document | Rejected]) -> Iterator[Batch]:
    batch, size = Batch(), 0
    try:
        for item in items:
            if isinstance(item, Document):
                try:
                    size += len(codec.encode(item.source))
                    batch.documents.append(item)
                except (TypeError, ValueError) as error:
                    place, data = item.record
                    batch.rejected.append(Rejected(place, f"cannot be JSON: {error}", data))
            else:
                size += size_of(item)
                batch.rejected.append(item)
            if size > _MOST_BYTES or len(batch.documents) + len(batch.rejected) >= _MOST_DOCUMENTS:
                yield batch
                batch, size = Batch(), 0
    except Exception:
        yield batch
        raise
    if batch.documents or batch.rejected:
        yield batch
