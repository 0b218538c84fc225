"""A stream of records to batches that are ready to send: ids assigned and documents enriched."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass, field
from typing import Any

from anylipi.errors import InputError
from anylipi.files import Place, Record, Rejected, check_document
from anylipi.ingest_pipeline.enricher import Enricher, Entry, Texts
from anylipi.ingest_pipeline.ids import Ids
from anylipi.ingest_pipeline.processor import check_shape
from anylipi.mappings import vocabulary
from anylipi.mappings.description import Description
from anylipi.mappings.fields import ROOT, texts_of
from anylipi.transliteration import Model

# A batch ends at either limit. Larger ones save a little time and take more memory on both sides.
_MOST_RECORDS = 2000
_MOST_CHARACTERS = 250_000


@dataclass
class Batch:
    """`records`, `ids` and `sources` run in step. `entries` are their words that are new."""

    records: list[Record] = field(default_factory=list)
    ids: list[str] = field(default_factory=list)
    sources: list[dict[str, Any]] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    rejected: list[Rejected] = field(default_factory=list)


def records_of(documents: Iterable[Mapping[str, Any]]) -> Iterator[Record | Rejected]:
    """Number documents that came from no file, and check them as a reader would."""
    if isinstance(documents, Mapping | str):
        raise InputError("give a list, or another iterable, of documents")
    for number, document in enumerate(documents, 1):
        place = Place("document", number)
        try:
            check_shape(document)
            check_document(document)
        except InputError as error:
            yield Rejected(
                place, str(error), document if isinstance(document, dict) else repr(document)
            )
        else:
            yield Record(place, dict(document))


def actions(
    items: Iterable[Record | Rejected],
    description: Description,
    model: Model,
    on_rejected: Callable[[Rejected], object] | None,
) -> Iterator[dict[str, Any]]:
    """Yield the items and their new words as actions for a client's bulk helper."""
    for batch in batches(items, description, model):
        for entry in batch.entries:
            yield {
                "_index": description.vocabulary,
                "_id": entry[vocabulary.WORD],
                "_source": entry,
            }
        for name, source in zip(batch.ids, batch.sources, strict=True):
            yield {"_index": description.index, "_id": name, "_source": source}
        for rejected in batch.rejected:
            if on_rejected is None:
                raise InputError(f"{rejected.place}: {rejected.reason}")
            on_rejected(rejected)


def batches(
    items: Iterable[Record | Rejected], description: Description, model: Model
) -> Iterator[Batch]:
    """Yield the items in batches. If reading fails, what was read comes before the error."""
    enricher = Enricher(model, description.language)
    batch, size = Batch(), 0
    texts: list[Texts] = []

    def finish() -> Batch:
        derived, batch.entries = enricher.enrich(texts)
        for record, found in zip(batch.records, derived, strict=True):
            source = {**record.data, ROOT: found}
            source.pop("_id", None)
            batch.sources.append(source)
        return batch

    with closing(Ids(description.id_field)) as ids:
        try:
            for item in items:
                if isinstance(item, Rejected):
                    batch.rejected.append(item)
                    continue
                try:
                    check_shape(item.data)
                    batch.ids.append(ids.assign(item.data, item.place))
                except InputError as error:
                    batch.rejected.append(Rejected(item.place, str(error), item.data))
                    continue
                batch.records.append(item)
                texts.append(texts_of(item.data, description.fields, description.id_field))
                size += sum([len(text) for found in texts[-1].values() for text in found])
                if size > _MOST_CHARACTERS or len(texts) + len(batch.rejected) >= _MOST_RECORDS:
                    yield finish()
                    batch, size, texts = Batch(), 0, []
        except InputError:
            yield finish()
            raise
        yield finish()
