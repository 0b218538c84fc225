"""Computes the derived fields of documents, analyzing each distinct raw token only once.

A raw token is a piece of text between spaces, such as `T-shirt,`. It may hold several words.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import chain
from typing import Any

from anylipi.cache import Cache
from anylipi.fonts import read_document
from anylipi.ingest_pipeline.analysis.word_analysis import (
    CACHE_SIZE,
    AnalyzedToken,
    Items,
    WordAnalyzer,
    joined,
)
from anylipi.ingest_pipeline.analysis.workers import Workers
from anylipi.mappings.fields import FONT, LONG, LONG_TEXT, PAGE, Derived, mapped_name
from anylipi.mappings.metadata import FORMAT, has_word_pages, reads_literally
from anylipi.mappings.vocabulary import ANY_WORD, Sources
from anylipi.storage import word_pages
from anylipi.transliteration import Model

Texts = dict[str, list[str]]


class Enricher:
    """Derives fields through a cache of raw tokens. Close it if it has several `workers`.

    `is_unlisted` says that the words will not reach a vocabulary, so documents need spellings.
    """

    def __init__(
        self,
        model: Model,
        language: str | None,
        version: int = FORMAT,
        workers: int = 1,
        is_unlisted: bool = False,
    ) -> None:
        self._is_paged = has_word_pages(version) and not is_unlisted
        self._analyze = Workers(WordAnalyzer(model, language, version, not self._is_paged), workers)
        self._kinds = [x.value for x in Derived if x is not Derived.SPELLING or not self._is_paged]
        self._is_literal = reads_literally(version)
        self._cache = Cache[str, AnalyzedToken](CACHE_SIZE)

    def enrich(self, documents: Sequence[Texts]) -> tuple[list[dict[str, Any]], Sources]:
        """Return each document's derived object, and what the vocabulary needs for them."""
        read = [(x, None) if self._is_literal else read_document(x) for x in documents]
        split = [
            {path: list(map(str.split, values)) for path, values in texts.items()}
            for texts, _ in read
        ]
        rows = (row for tokens in split for found in tokens.values() for row in found)
        entries = Sources()

        def analyze(new: list[str]) -> dict[str, AnalyzedToken]:
            found = self._analyze(new)
            entries.update(found.entries)
            return found.tokens

        tokens = self._cache.get_all(chain.from_iterable(rows), analyze)
        items = {raw: each[0] for raw, each in tokens.items()}
        derived = [self._derive(each, items) for each in split]
        for each, texts, (_, font) in zip(derived, documents, read, strict=True):
            if font:
                each[FONT] = font.key
            if sum(map(len, chain.from_iterable(texts.values()))) > LONG_TEXT:
                each[LONG] = True
        if not (self._is_paged and derived):
            return derived, entries
        number, words = word_pages.new_number(), defaultdict[str, list[str]](list)
        for each in derived:
            # As a string, since JavaScript would round a number this large.
            each[PAGE] = str(number)
            for path, found in each[Derived.WORD].items():
                if own := (found if isinstance(found, str) else " ".join(found)).split():
                    words[path] += {ANY_WORD, *own}
        counts = {mapped_name(path): Counter(found) for path, found in words.items()}
        counts[""] = Counter(word for _, readings in tokens.values() for word in readings)
        return derived, word_pages.encode(number, counts, len(derived))

    def close(self) -> None:
        """Stop the worker processes."""
        self._analyze.close()

    def _derive(
        self, raw_tokens: dict[str, list[list[str]]], items: dict[str, Items]
    ) -> dict[str, Any]:
        derived: dict[str, Any] = {kind: {} for kind in self._kinds}
        for path, values in raw_tokens.items():
            rows = [joined(list(map(items.__getitem__, value))) for value in values]
            for position, kind in enumerate(self._kinds):
                found = [row[position] if row else "" for row in rows]
                derived[kind][path] = found if len(found) > 1 else found[0]
        return derived
