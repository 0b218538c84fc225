"""Provides `Processor`, which adds the derived fields to a document without a cluster."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

from anylipi.files import check_document
from anylipi.ingest_pipeline.analysis.enricher import Enricher
from anylipi.ingest_pipeline.inputs.documents import check_shape
from anylipi.ingest_pipeline.opening import Options
from anylipi.mappings.fields import ROOT, UNLISTED, texts_of
from anylipi.transliteration import Model, load_model


class Processor:
    """A callable that adds anylipi's derived fields to a document, for your own write path.

        processor = Processor(["title", "text"])
        bulk(client, map(processor, documents), index="news")

    Create the index with `Index.create` first, and give the processor the same arguments:

    - `fields` are the fields to search, as dotted paths. By default every string and integer is
      searched, except the id.
    - `id_field` is the field to leave out of that default, in place of `id`. The processor does not
      set `_id`; your indexer does.
    - `language` is a language code such as `hin`. By default each word is read by its script.
    - `model` is a spelling model or the path of one. The default is the shipped model.

    A processor can be pickled, so it works in Spark and `multiprocessing`, between processes of
    the same release. It always writes the current index format.

    It never contacts the cluster, so it adds no words to the vocabulary and parses no cells such as
    `₹ 2,000`. Until you run `Index.reindex`, its documents match by keys and likely spellings only,
    which ranks less well. If the cluster is reachable, prefer `Index.actions`, which works with the
    same bulk helpers and has neither limit.
    """

    def __init__(
        self,
        fields: Iterable[str] | None = None,
        *,
        id_field: str | None = None,
        language: str | None = None,
        model: Model | str | Path | None = None,
    ) -> None:
        self._options = Options.checked(fields, id_field, language, model)

    @cached_property
    def _enricher(self) -> Enricher:
        return Enricher(
            self._options.model or load_model(), self._options.language, is_unlisted=True
        )

    def __call__(self, document: Mapping[str, Any]) -> dict[str, Any]:
        """Return a shallow copy of `document`, with the derived fields under the key `anylipi`.

        Raises `InputError` if `document` is not a valid document, or has its own field called
        `anylipi`.
        """
        check_shape(document)
        check_document(document)
        texts = texts_of(document, self._options.fields, self._options.id_field)
        (derived,), _ = self._enricher.enrich([texts])
        return {**document, ROOT: derived | {UNLISTED: True}}

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_enricher"}
