"""Texts to derived fields. Each run of text between spaces is worked on once."""

from collections.abc import Sequence
from typing import Any

from anylipi.analyzer import visible_text
from anylipi.ingest_pipeline.word_analysis import REMEMBERED, Entry, Items, WordAnalyzer, joined
from anylipi.ingest_pipeline.workers import Workers
from anylipi.mappings.fields import Derived
from anylipi.mappings.metadata import FORMAT, reads_literally
from anylipi.transliteration import Model

Texts = dict[str, list[str]]

_KINDS = [kind.value for kind in Derived]


class Enricher:
    """Remembers what it derived from each run. With several `workers` it must be closed."""

    def __init__(
        self, model: Model, language: str | None, version: int = FORMAT, workers: int = 1
    ) -> None:
        self._analyze = Workers(WordAnalyzer(model, language, version), workers)
        self._is_literal = reads_literally(version)
        self._runs: dict[str, Items] = {}

    def enrich(self, documents: Sequence[Texts]) -> tuple[list[dict[str, Any]], list[Entry]]:
        """Return each document's derived object, and the entries of words not seen before."""
        if len(self._runs) > REMEMBERED:
            self._runs.clear()
        if not self._is_literal:
            documents = [
                {path: list(map(visible_text, values)) for path, values in texts.items()}
                for texts in documents
            ]
        runs = " ".join([text for texts in documents for found in texts.values() for text in found])
        new = self._analyze([run for run in dict.fromkeys(runs.split()) if run not in self._runs])
        self._runs |= new.items
        return [self._derive(texts) for texts in documents], new.entries

    def close(self) -> None:
        """End its worker processes."""
        self._analyze.close()

    def _derive(self, texts: Texts) -> dict[str, Any]:
        derived: dict[str, Any] = {kind: {} for kind in _KINDS}
        for path, values in texts.items():
            rows = [joined(list(map(self._runs.__getitem__, value.split()))) for value in values]
            for place, kind in enumerate(_KINDS):
                found = [row[place] if row else "" for row in rows]
                derived[kind][path] = found if len(found) > 1 else found[0]
        return derived
