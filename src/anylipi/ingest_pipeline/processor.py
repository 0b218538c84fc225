"""The ingest processor: a document in, the same document with its derived fields out."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

from anylipi.analyzer import find_language
from anylipi.errors import InputError
from anylipi.files import check_document
from anylipi.ingest_pipeline.enricher import Enricher
from anylipi.mappings.fields import ROOT, UNLISTED, Derived, check_fields, texts_of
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
        self._fields = check_fields(fields)
        self._id_field = id_field
        self._language = find_language(language).code if language else None
        self._model = load_model(model) if isinstance(model, str | Path) else model

    @cached_property
    def _enricher(self) -> Enricher:
        return Enricher(self._model or load_model(), self._language)

    def __call__(self, document: Mapping[str, Any]) -> dict[str, Any]:
        """Return a copy of the document with the derived object added."""
        check_shape(document)
        check_document(document)
        (derived,), _ = self._enricher.enrich([texts_of(document, self._fields, self._id_field)])
        return {**document, ROOT: derived | {UNLISTED: True}}

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_enricher"}


def check_shape(document: object) -> None:
    """Refuse what is no document, or has data of its own where the derived object goes."""
    if not isinstance(document, Mapping):
        raise InputError(f"a document is a dictionary, not {type(document).__name__}")
    if ROOT in document:
        found = document[ROOT]
        if not (isinstance(found, Mapping) and Derived.WORD in found):
            raise InputError(f"the field {ROOT!r} is reserved; rename it")
