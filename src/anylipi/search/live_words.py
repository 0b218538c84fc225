"""The requests behind suggestions: which words an index has now, and how its documents write them.

The vocabulary keeps the words of deleted documents, so only a document can vouch for a word.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from anylipi.analyzer import tokenize
from anylipi.cluster.catalog import NOT_FOUND
from anylipi.errors import ClusterError
from anylipi.mappings.fields import Derived, leaves
from anylipi.mappings.vocabulary import WORD
from anylipi.search.clauses import Clause, best_of
from anylipi.search.completions import Beginning
from anylipi.search.searcher import Searcher, State
from anylipi.search.statistics import fetch_statistics

# Clauses of query DSL that a document must match.
Filters = Sequence[Mapping[str, Any]]

# Documents that are read for completions. More would rank them a little better.
_DOCUMENTS = 24
# Each field takes about 15 clauses, and a cluster allows 1,024.
_MOST_FIELDS = 50
# Words that are checked before giving up.
_MOST_CHECKED = 100
# Characters of a text in which a word's written form is looked for.
_LOOKED_THROUGH = 20_000


class LiveWords:
    """The words of the documents that pass `filters`, and that an alias does not hide."""

    def __init__(self, searcher: Searcher, state: State, filters: Filters) -> None:
        self._cluster, self._name = searcher.cluster, searcher.name
        self._description = state.description
        self._fields = [f for f in state.description.searched if state.weights.fields.get(f, 1)]
        self._filters = filters

    def listed(self, searches: Sequence[dict[str, Any]]) -> list[list[str]]:
        """Return the words that each sorted search finds in the vocabulary, if there is one."""
        options = {"stored_fields": "_none_", "track_total_hits": False}
        # Sorting by the word as well hands it over with no fetch.
        bodies = [search | options | {"sort": [*search["sort"], WORD]} for search in searches]
        try:
            found = self._hits(self._description.vocabulary, bodies, "hits.hits.sort")
        except ClusterError as error:
            if error.kind != NOT_FOUND:
                raise
            return [[] for _ in searches]
        return [[hit["sort"][-1] for hit in hits] for hits in found]

    def counts(self, words: Collection[str]) -> dict[str, int]:
        """Return about how many documents have each word, leaving out those that none has."""
        if not words:
            return {}
        statistics = fetch_statistics(self._cluster, self._description, words)
        return {word: count for word in words if (count := statistics.count(word))}

    def sample(self, beginning: Beginning, context: list[set[str]]) -> list[dict[str, Any]]:
        """Return the derived fields of some documents that have a word with this beginning.

        Each also has every word of the `context`, by any of its keys.
        """
        fields = self._fields[:_MOST_FIELDS]
        names = [kind.of(field) for field in fields for kind in (Derived.WORD, Derived.SPELLING)]
        earlier = [best_of([{"terms": {name: list(keys)}} for name in names]) for keys in context]
        starts = [{"prefix": {Derived.WORD.of(field): beginning.word}} for field in fields]
        starts += [c for field in fields for c in beginning.prefixes(Derived.SPELLING.of(field))]
        return self._sources([best_of(starts)], earlier, _DOCUMENTS, names)[0]

    def written(self, words: list[str], at_once: int, also: Sequence[Clause] = ()) -> Iterator[str]:
        """Yield those words that a document has, as the shortest such text writes them."""
        start = 0
        while batch := words[start : min(2 * start + at_once, _MOST_CHECKED)]:
            start += len(batch)
            found = self._sources(list(map(self._holding, batch)), also, 1, self._fields)
            for word, sources in zip(batch, found, strict=True):
                if sources:
                    yield _as_written(word, sources[0])

    def _holding(self, word: str) -> Clause:
        return best_of([{"term": {Derived.WORD.of(field): word}} for field in self._fields])

    def _sources(
        self, queries: list[Clause], also: Sequence[Clause], size: int, fields: list[str]
    ) -> list[list[dict[str, Any]]]:
        options = {"size": size, "_source": fields, "track_total_hits": False}
        filters = [*self._filters, *also]
        bodies = [{"query": {"bool": {"must": q, "filter": filters}}, **options} for q in queries]
        found = self._hits(self._name, bodies, "hits.hits._id,hits.hits._source")
        return [[hit.get("_source", {}) for hit in hits] for hits in found]

    def _hits(self, index: str, bodies: list[dict[str, Any]], keep: str) -> list[list[Any]]:
        responses = self._cluster.msearch([(index, body) for body in bodies], filter_path=keep)
        return [response.get("hits", {}).get("hits", []) for response in responses]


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
