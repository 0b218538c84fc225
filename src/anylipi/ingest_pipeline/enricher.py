"""Computes the derived fields of documents, analyzing each distinct raw token only once.

A raw token is a piece of text between spaces, such as `T-shirt,`. It may hold several words.
"""

from collections.abc import Sequence
from typing import Any

from anylipi.analyzer import visible_text
from anylipi.ingest_pipeline.word_analysis import CACHE_SIZE, Entry, Items, WordAnalyzer, joined
from anylipi.ingest_pipeline.workers import Workers
from anylipi.mappings.fields import Derived
from anylipi.mappings.metadata import FORMAT, reads_literally
from anylipi.transliteration import Model

Texts = dict[str, list[str]]

_KINDS = [kind.value for kind in Derived]


class Enricher:
    """Derives fields through a cache of raw tokens. Close it if it has several `workers`."""

    def __init__(
        self, model: Model, language: str | None, version: int = FORMAT, workers: int = 1
    ) -> None:
        self._analyze = Workers(WordAnalyzer(model, language, version), workers)
        self._is_literal = reads_literally(version)
        self._cache: dict[str, Items] = {}

    def enrich(self, documents: Sequence[Texts]) -> tuple[list[dict[str, Any]], list[Entry]]:
        """Return each document's derived object, and vocabulary entries for the new words."""
        if len(self._cache) > CACHE_SIZE:
            self._cache.clear()
        if not self._is_literal:
            documents = [
                {path: list(map(visible_text, values)) for path, values in texts.items()}
                for texts in documents
            ]
        raw_tokens = " ".join(
            [text for texts in documents for found in texts.values() for text in found]
        )
        new = self._analyze(
            [raw for raw in dict.fromkeys(raw_tokens.split()) if raw not in self._cache]
        )
        self._cache |= new.items
        return [self._derive(texts) for texts in documents], new.entries

    def close(self) -> None:
        """Stop the worker processes."""
        self._analyze.close()

    def _derive(self, texts: Texts) -> dict[str, Any]:
        derived: dict[str, Any] = {kind: {} for kind in _KINDS}
        for path, values in texts.items():
            rows = [joined(list(map(self._cache.__getitem__, value.split()))) for value in values]
            for position, kind in enumerate(_KINDS):
                found = [row[position] if row else "" for row in rows]
                derived[kind][path] = found if len(found) > 1 else found[0]
        return derived
