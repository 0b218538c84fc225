"""The ingest processor: a document in, the same document with its derived fields out."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

from anylipi.files import check_document
from anylipi.ingest_pipeline.documents import check_shape
from anylipi.ingest_pipeline.enricher import Enricher
from anylipi.ingest_pipeline.opening import Options
from anylipi.mappings.fields import ROOT, UNLISTED, texts_of
from anylipi.transliteration import Model, load_model


class Processor:
    """A picklable callable for any write path, such as `bulk(client, map(processor, documents))`.

    Give it the arguments that the index was created with. It reaches no cluster, so it adds no
    words to the vocabulary, and its documents are matched by keys and spellings alone.
    `Index.actions` fits the same helpers, and does add them.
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
        return Enricher(self._options.model or load_model(), self._options.language)

    def __call__(self, document: Mapping[str, Any]) -> dict[str, Any]:
        """Return a copy of the document with the derived object added."""
        check_shape(document)
        check_document(document)
        texts = texts_of(document, self._options.fields, self._options.id_field)
        (derived,), _ = self._enricher.enrich([texts])
        return {**document, ROOT: derived | {UNLISTED: True}}

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_enricher"}
