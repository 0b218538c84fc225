"""The requests behind suggestions: which words an index has now, and how its documents write them.

The vocabulary keeps the words of deleted documents, so only a document can vouch for a word.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from anylipi.analyzer import tokenize
from anylipi.mappings.fields import Derived, leaves
from anylipi.mappings.vocabulary import WORD
from anylipi.search import vocabulary
from anylipi.search.clauses import Clause, best_of, count_leaves
from anylipi.search.completions import Beginning
from anylipi.search.query import MAX_CLAUSES
from anylipi.search.searcher import Searcher
from anylipi.search.state import State

# Clauses of query DSL that a document must match.
Filters = Sequence[Mapping[str, Any]]

# Documents that are read for completions. More would rank them a little better.
_DOCUMENTS = 24
# And where the vocabulary cannot be asked, so that documents are all that there is to rank by.
_WITHOUT_LISTING = 64
# In one search. Each takes about 15 clauses, and a cluster allows 1,024.
_MOST_FIELDS = 50
# Words that are checked before giving up.
_MOST_CHECKED = 100
# Characters of a text in which a word's written form is looked for.
_LOOKED_THROUGH = 20_000


class LiveWords:
    """The words of the documents that pass `filters`, and that an alias does not hide."""

    def __init__(self, searcher: Searcher, state: State, filters: Filters) -> None:
        self.allows_expensive_queries = searcher.allows_expensive_queries
        self._searcher, self._state = searcher, state
        self._fields = [f for f in state.description.searched if state.weights.fields.get(f, 1)]
        self._filters = filters
        self._fields_with: dict[str, Collection[str]] = {}

    def listed(self, searches: Sequence[dict[str, Any]]) -> list[list[str]]:
        """Return the words that each sorted search finds in the vocabulary, if there is one."""
        options = {"stored_fields": "_none_", "track_total_hits": False}
        # Sorting by the word as well hands it over with no fetch.
        bodies = [search | options | {"sort": [*search["sort"], WORD]} for search in searches]
        vocabularies = self._state.view.vocabularies
        found = vocabulary.search(self._searcher.cluster, vocabularies, bodies, "hits.hits.sort")
        return [[hit["sort"][-1] for hit in hits] for hits in found or [[] for _ in searches]]

    def counts(self, words: Collection[str]) -> dict[str, int]:
        """Return about how many documents have each word, leaving out those that none has."""
        if not words:
            return {}
        statistics = self._state.planner.counting.statistics(words)
        self._fields_with |= {word: statistics.fields_with(word) for word in words}
        return {word: count for word in words if (count := statistics.count(word))}

    def sample(self, beginning: Beginning, context: list[set[str]]) -> list[dict[str, Any]]:
        """Return the derived fields of some documents that have a word with this beginning.

        Each also has every word of the `context`, by any of its keys.
        """
        groups = [
            self._fields[start : start + _MOST_FIELDS]
            for start in range(0, len(self._fields), _MOST_FIELDS)
        ]
        searches = []
        for fields in groups:
            names = [
                kind.of(field) for field in fields for kind in (Derived.WORD, Derived.SPELLING)
            ]
            earlier = [best_of([{"terms": {n: list(keys)}} for n in names]) for keys in context]
            if self.allows_expensive_queries:
                starts = [clause for field in fields for clause in beginning.prefixes_in(field)]
                searches.append(self._search(best_of(starts), earlier, _DOCUMENTS, names))
            else:
                searches += [
                    self._search(beginning.expanded_in(field), earlier, _WITHOUT_LISTING, names)
                    for field in fields
                ]
        return [source for sources in self._sources(searches) for source in sources]

    def written(self, words: list[str], at_once: int, also: Sequence[Clause] = ()) -> Iterator[str]:
        """Yield those words that a document has, as the shortest such text writes them."""
        start = 0
        while batch := words[start : min(2 * start + at_once, _MOST_CHECKED)]:
            start += len(batch)
            searches = [self._holding(word, also) for word in batch]
            for word, sources in zip(batch, self._sources(searches), strict=True):
                if sources:
                    yield _as_written(word, sources[0])

    def _holding(self, word: str, also: Sequence[Clause]) -> dict[str, Any]:
        fields = [f for f in self._fields if f in self._fields_with.get(word, self._fields)]
        query = best_of([{"term": {Derived.WORD.of(f): word}} for f in fields[:MAX_CLAUSES]])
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
    """The index holds repaired words, which have lost capitals, joiners and some marks."""
    for _, value in leaves(source):
        text = str(value)
        start = max(text.lower().find(word) - _LOOKED_THROUGH // 2, 0)
        # The first run of a later stretch may be half a word.
        for run in dict.fromkeys(text[start : start + _LOOKED_THROUGH].split()[bool(start) :]):
            for token in tokenize(run):
                if token.word == word:
                    return token.text
    return word
