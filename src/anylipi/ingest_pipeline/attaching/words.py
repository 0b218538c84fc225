"""Counts the words of an attached index's documents, with the terms that they are indexed as."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from typing import Any

from anylipi.analyzer import tokenize, visible_text
from anylipi.analyzer.alternates import is_plain_word
from anylipi.cache import Cache
from anylipi.ingest_pipeline.analysis.word_analysis import listed_alternates, listed_parts
from anylipi.ingest_pipeline.attaching.analyzers import FieldAnalyzer
from anylipi.mappings.fields import leaves
from anylipi.mappings.term_entries import entry_field, is_entry
from anylipi.mappings.vocabulary import ANY_WORD, Sources, is_alternate
from anylipi.storage.word_pages import Tally
from anylipi.transliteration import Model

# The raw tokens that are kept for each analyzer, at about 250 bytes each.
_CACHE_SIZE = 500_000
# Around a raw token, these change neither its words nor the standard analyzer's terms.
_PUNCTUATION = ".,;!?\"'()[]{}<>।॥“”‘’«»-–—/|*%&+=…،۔؟؛"

# All that a raw token counts as: words, alternate readings, parts and term entries.
_Items = tuple[str, ...]


class WordCounter:
    """Adds documents up until `pages` is called."""

    def __init__(self, model: Model) -> None:
        self._model, self._documents = model, 0
        # Words, entries and alternate readings are counted together, and told apart at the end.
        self._counts = defaultdict[str, Counter[str]](Counter)
        self._items = defaultdict[str | None, Cache[str, _Items]](lambda: Cache(_CACHE_SIZE))

    def add(
        self,
        sources: Sequence[Mapping[str, Any]],
        analyzers: Mapping[str, FieldAnalyzer | None],
        are_new: bool = True,
    ) -> None:
        """Count the fields that `analyzers` names. One with none is not mapped yet.

        Documents that are not `are_new` were counted before, for other fields.
        """
        self._documents += len(sources) * are_new
        rows = defaultdict[str, list[list[str]]](list)
        for source in sources:
            texts: dict[str, list[str]] = {}
            for field, value in leaves(source):
                if field in analyzers and type(value) in (str, int, float):
                    texts.setdefault(field, []).extend(visible_text(str(value)).split())
            for field, raws in texts.items():
                rows[field].append(raws)
        for field, found in rows.items():
            items = self._analyzed({*chain.from_iterable(found)}, analyzers[field]).__getitem__
            distinct = (set(chain.from_iterable(map(items, raws))) for raws in found)
            self._counts[field].update(chain.from_iterable(distinct))

    def pages(self) -> Iterator[Sources]:
        """Return the pages of all that was added since the last call."""
        tally, counts = Tally(), self._counts
        tally.documents, self._documents, self._counts = self._documents, 0, defaultdict(Counter)
        for field, found in counts.items():
            for item in [x for x in found if is_entry(x) or is_alternate(x)]:
                tally.counts[entry_field(field) if is_entry(item) else ""][item] += found.pop(item)
            tally.counts[field] = found
        return tally.pages(0) if counts or tally.documents else iter(())

    def _analyzed(self, raws: set[str], analyzer: FieldAnalyzer | None) -> dict[str, _Items]:
        cache = self._items[analyzer.key if analyzer else None]
        is_standard = analyzer is None or analyzer.is_standard
        bare = {raw: raw.strip(_PUNCTUATION) if is_standard else raw for raw in raws}
        found = cache.get_all(bare.values(), lambda new: self._analyze(new, analyzer, is_standard))
        return {raw: found[token] for raw, token in bare.items()}

    def _analyze(
        self, raws: list[str], analyzer: FieldAnalyzer | None, is_standard: bool
    ) -> dict[str, _Items]:
        # Most words need neither the tokenizer nor the cluster.
        plain = set(filter(is_plain_word, raws)) if is_standard else set()
        rest = [raw for raw in raws if raw not in plain]
        split = list(map(tokenize, rest))
        parts = listed_parts({*plain, *(token.word for tokens in split for token in tokens)})
        found: dict[str, _Items] = {word: (ANY_WORD, word, *parts.get(word, ())) for word in plain}
        readings = listed_alternates(rest, split, self._model, None)
        entries = analyzer.entries(rest, split) if analyzer else [[] for _ in rest]
        for raw, tokens, others, own in zip(rest, split, readings, entries, strict=True):
            items = [*(token.word for token in tokens), *others, *(each.encode() for each in own)]
            items += (part for token in tokens for part in parts.get(token.word, ()))
            found[raw] = (ANY_WORD, *items) if items else ()
        return found
