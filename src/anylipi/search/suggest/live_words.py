"""Checks which words the documents contain now, and how they write them.

The vocabulary alone is not enough, since it keeps the words of deleted and hidden documents.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import filterfalse
from typing import Any

from anylipi.analyzer import tokenize, visible_text
from anylipi.mappings.fields import Derived, leaves
from anylipi.mappings.vocabulary import is_alternate
from anylipi.search.dsl import (
    Clause,
    Filters,
    constant_score,
    count_leaves,
    dis_max,
    expanded_prefix,
)
from anylipi.search.lookup import KEEP, sorted_by_word, words_found
from anylipi.search.parameters import MAX_CLAUSES
from anylipi.search.prefixes import Prefix
from anylipi.search.searcher import Searcher
from anylipi.search.state import SearchState
from anylipi.search.suggest import parameters as p


class LiveWords:
    """Looks for words in the documents that pass `filters` and any alias filter."""

    def __init__(
        self, searcher: Searcher, state: SearchState, filters: Filters, fields: Sequence[str] = ()
    ) -> None:
        self.allows_expensive_queries = state.planner.allows_expensive_queries
        self._searcher, self._state = searcher, state
        weighed = [f for f in state.metadata.searched if state.weights.fields.get(f, 1)]
        self._fields = state.view.searched_among(fields) or weighed
        self._filters = filters
        self._fields_with: dict[str, Collection[str]] = {}

    def listed(self, searches: Sequence[dict[str, Any]]) -> list[list[str]]:
        """Return the words that each sorted search finds in the vocabulary, if there is one."""
        if not (names := self._state.view.vocabularies):
            return [[] for _ in searches]
        named = [(",".join(names), sorted_by_word(search, len(names))) for search in searches]
        found = self._searcher.cluster.msearch(named, filter_path=KEEP, ignore_unavailable=True)
        return [list(filterfalse(is_alternate, words_found(each))) for each in found]

    def counts(self, words: Collection[str]) -> dict[str, int]:
        """Return each word's document frequency, leaving out the words that no document has."""
        if not words:
            return {}
        counter = self._state.planner.counter(self._filters, self._fields)
        counter.count_words(words)
        visible = counter.statistics.visible
        self._fields_with |= visible
        return {word: max(counts.values()) for word, counts in visible.items()}

    def sample(self, prefix: Prefix, context: Sequence[Clause]) -> list[dict[str, Any]]:
        """Return the derived fields of a few documents that match the prefix and the `context`."""
        at_once = p.MOST_FIELDS if self.allows_expensive_queries else 1
        size = p.DOCUMENTS if self.allows_expensive_queries else p.DOCUMENTS_WITHOUT_VOCABULARY
        searches = []
        for start in range(0, len(self._fields), at_once):
            fields = self._fields[start : start + at_once]
            starts = [clause for field in fields for clause in self._starts(prefix, field)]
            names = [kind.of(f) for f in fields for kind in (Derived.WORD, Derived.SPELLING)]
            searches.append(self._search(dis_max(starts), context, size, names))
        return [source for sources in self._sources(searches) for source in sources]

    def _starts(self, prefix: Prefix, field: str) -> list[Clause]:
        """Return prefix clauses, scored so that a common guessed key cannot fill the sample."""
        keys = [prefix.key, *prefix.guesses]
        if self.allows_expensive_queries:
            clauses = [{"prefix": {Derived.WORD.of(field): prefix.word}}]
            clauses += [{"prefix": {Derived.SPELLING.of(field): key}} for key in keys]
        else:
            starts = [(Derived.WORD, prefix.word)]
            starts += [(Derived.ISO, key) for key in dict.fromkeys([prefix.iso, *keys])]
            clauses = [
                expanded_prefix(kind.of(field), start, p.EXPANSIONS)
                for kind, start in starts[: p.MOST_EXPANDED]
            ]
        return [constant_score(each, max(3 - position, 1)) for position, each in enumerate(clauses)]

    def written(self, words: list[str], at_once: int, also: Sequence[Clause] = ()) -> Iterator[str]:
        """Yield each word as its top document writes it, skipping words that have none.

        The document must match the clauses in `also`. The first request checks `at_once` words, and
        later ones check more.
        """
        start = 0
        while batch := words[start : min(2 * start + at_once, p.MOST_CHECKED)]:
            start += len(batch)
            searches = [self._holding(word, also) for word in batch]
            for word, sources in zip(batch, self._sources(searches), strict=True):
                if sources:
                    yield _as_written(word, sources[0])

    def _holding(self, word: str, also: Sequence[Clause]) -> dict[str, Any]:
        fields = [f for f in self._fields if f in self._fields_with.get(word, self._fields)]
        query = dis_max([{"term": {Derived.WORD.of(f): word}} for f in fields[:MAX_CLAUSES]])
        while also and count_leaves([query, *also]) > MAX_CLAUSES:
            also = also[:-1]
        return self._search(query, also, 1, self._fields)

    def _search(
        self, query: Clause, also: Sequence[Clause], size: int, fields: list[str]
    ) -> dict[str, Any]:
        query = {"bool": {"must": query, "filter": [*self._filters, *also]}}
        return {"query": query, "size": size, "_source": fields, "track_total_hits": False}

    def _sources(self, searches: list[dict[str, Any]]) -> list[list[dict[str, Any]]]:
        found = self._searcher.hits(searches, "hits.hits._id,hits.hits._source")
        return [[hit.get("_source", {}) for hit in hits] for hits in found]


def _as_written(word: str, source: Mapping[str, Any]) -> str:
    """Return a repaired word as a document writes it, with its capitals, joiners and marks."""
    for _, value in leaves(source):
        text = visible_text(str(value))
        start = max(text.lower().find(word) - p.LOOKED_THROUGH // 2, 0)
        # A window that starts inside the text may start in the middle of a word, so skip that.
        for run in dict.fromkeys(text[start : start + p.LOOKED_THROUGH].split()[bool(start) :]):
            for token in tokenize(run):
                if token.word == word:
                    return token.text
    return word
