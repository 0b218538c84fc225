"""Batches a stream of documents and adds their derived fields."""

import logging
from collections import ChainMap
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from typing import Self

from anylipi.cluster import codec
from anylipi.files import Rejected
from anylipi.ingest_pipeline.analysis.enricher import Enricher
from anylipi.ingest_pipeline.analysis.font_warnings import OtherFonts
from anylipi.ingest_pipeline.attaching.fields import FieldAnalyzers
from anylipi.ingest_pipeline.attaching.words import WordCounter
from anylipi.ingest_pipeline.destination import Destination
from anylipi.ingest_pipeline.inputs.documents import Document, size_of
from anylipi.mappings.columns.cells import CellReader
from anylipi.mappings.fields import FONT, ROOT, texts_of
from anylipi.mappings.metadata import IndexMetadata
from anylipi.mappings.vocabulary import Sources
from anylipi.transliteration import Model

_log = logging.getLogger(__name__)

# A batch ends at either limit. Larger batches save a little time, and take more memory here and in
# the cluster.
_MOST_DOCUMENTS = 2000
_MOST_BYTES = 750_000


@dataclass
class Batch:
    """Documents to send together. Enriching adds their derived objects and fills `words`."""

    documents: list[Document] = field(default_factory=list)
    words: Sources = field(default_factory=dict)
    rejected: list[Rejected] = field(default_factory=list)


class BatchEnricher:
    """Enriches the batches of one write, one at a time. Use it as a context manager.

    On exit it warns if no document had text in any of the searched fields, and of legacy fonts
    that it cannot read.
    """

    def __init__(self, metadata: IndexMetadata, model: Model, workers: int = 1) -> None:
        self._metadata = metadata
        self._enricher = Enricher(model, metadata.language, metadata.format, workers)
        self._read_cells = CellReader(metadata.notations)
        self._any_document = self._any_text = False
        self._other_fonts = OtherFonts()

    def __call__(self, batch: Batch) -> Batch:
        """Add derived objects and vocabulary documents to the batch in place, and return it."""
        metadata = self._metadata
        texts = [
            texts_of(document.source, metadata.fields, metadata.id_field)
            for document in batch.documents
        ]
        derived, batch.words = self._enricher.enrich(texts)
        for document, own, found in zip(batch.documents, texts, derived, strict=True):
            if FONT not in found:
                self._other_fonts.check(document.record.place, own)
            document.source[ROOT] = found | self._read_cells(document.source)
        self._any_document |= bool(texts)
        self._any_text |= any(texts)
        return batch

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error: object, *_: object) -> None:
        self._enricher.close()
        self._other_fonts.warn()
        if (
            (fields := self._metadata.fields)
            and self._any_document
            and not (error or self._any_text)
        ):
            names = ", ".join(map(repr, fields))
            _log.warning(
                "None of these documents has text in a searched field: %s. Each replaced any whole "
                "document with its id; `Index.update` changes single fields.",
                names,
            )


class _WordLister:
    """Lists the words of batches for an attached index, and leaves their documents as they are."""

    def __init__(self, destination: Destination, model: Model) -> None:
        self._member, self._counter = destination.member, WordCounter(model)
        self._analyzers = FieldAnalyzers(destination.cluster, destination.target.name)

    def __call__(self, batch: Batch) -> Batch:
        member, sources = self._member, [document.source for document in batch.documents]
        named = member.attached and member.attached.named
        # This very write may map a field.
        new = {field for each in sources for field in texts_of(each, named or None, None)}
        unmapped = dict.fromkeys(new - member.text.forms.keys())
        self._counter.add(sources, unmapped | self._analyzers.of(member))
        batch.words = dict(ChainMap(*self._counter.pages()))
        return batch


def enricher_for(
    destination: Destination, model: Model, workers: int = 1
) -> AbstractContextManager[Callable[[Batch], Batch]]:
    """Return what prepares the batches of one write."""
    if destination.member.attached:
        return nullcontext(_WordLister(destination, model))
    return BatchEnricher(destination.metadata, model, workers)


def batches(items: Iterable[Document | Rejected]) -> Iterator[Batch]:
    """Group items into batches. If reading fails, yield what was read before raising."""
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
