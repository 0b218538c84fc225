"""Checks which words the documents contain now, and how they write them.

The vocabulary alone is not enough, since it keeps the words of deleted and hidden documents.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from anylipi.analyzer import tokenize, visible_text
from anylipi.cluster.adapter import ANY
from anylipi.mappings.fields import LONG, ROOT, Derived, leaves
from anylipi.search.dsl import (
    Clause,
    Filters,
    constant_score,
    count_leaves,
    dis_max,
    expanded_prefix,
    terms,
)
from anylipi.search.field_weights import chosen_fields
from anylipi.search.own_fields.rewriter import unchanged
from anylipi.search.parameters import MAX_CLAUSES
from anylipi.search.planning.counter import estimated
from anylipi.search.planning.plan import Frequencies
from anylipi.search.planning.prefixes import Prefix
from anylipi.search.sources import Source
from anylipi.search.state import SearchState
from anylipi.search.suggest import parameters as p
from anylipi.search.suggest.completions import FieldWords

_IS_LONG = {"term": {f"{ROOT}.{LONG}": True}}


class LiveWords:
    """Looks for words in the documents that pass `filters` and any alias filter."""

    def __init__(self, state: SearchState, filters: Filters, fields: Sequence[str] = ()) -> None:
        self.allows_expensive_queries = state.planner.allows_expensive_queries
        self._state, self._rewriter = state, state.planner.rewriter
        weighed = [f for f in state.metadata.searched if state.weights.fields.get(f, 1)]
        self._fields = chosen_fields(fields, state.view)[0] or weighed
        self._filters, self._fetch = filters, state.fetcher()
        self._fields_with: dict[str, Collection[str]] = {}

    def counts(self, words: Collection[str]) -> dict[str, float]:
        """Return each word's weighted document frequency, leaving out those that have none."""
        found = self._state.planner.visible(words, self._fields, self._filters) if words else {}
        return self._weighted(found)

    def estimates(self, words: Collection[str]) -> dict[str, float]:
        """Return the lexicon's counts, which include hidden documents. With filters, give none."""
        state = self._state
        is_known = state.vocabulary.has_counts and not self._filters
        found = estimated(state.planner.lexicon, words if is_known else (), set(self._fields))
        return self._weighted(found)

    def weight(self, field: str) -> float:
        """Return how many times a document counts for a word in this field."""
        return float((self._state.weights.fields.get(field) or 1) ** p.FIELD_POWER)

    def _weighted(self, found: Frequencies) -> dict[str, float]:
        self._fields_with |= found
        return {w: max(n * self.weight(f) for f, n in row.items()) for w, row in found.items()}

    def sample(self, prefix: Prefix, context: Sequence[Clause]) -> list[FieldWords]:
        """Return the first words of a few documents that match the prefix and the `context`."""
        at_once = p.MOST_FIELDS if self.allows_expensive_queries else 1
        searches = []
        for start in range(0, len(self._fields), at_once):
            fields = self._fields[start : start + at_once]
            starts = [clause for field in fields for clause in self._starts(prefix, field)]
            searches.append(self._search(dis_max(starts), context, p.DOCUMENTS))
        names = self._fields if self._rewriter else list(map(Derived.WORD.of, self._fields))
        return [
            _words_of(source) for sources in self._sources(searches, names) for source in sources
        ]

    def _starts(self, prefix: Prefix, field: str) -> list[Clause]:
        """Return clauses for a prefix's completions, scored so that the best fill the sample."""
        words, clauses = Derived.WORD.of(field), []
        for least, score in ((p.GOOD_FIT, 3), (0, 1)):
            fitting = [word for word, fit in prefix.fits.items() if fit.share > least]
            clauses.append(terms(words, fitting, score))
        if not (prefix.is_all and self._state.planner.is_complete):
            for name, start, score in (
                (words, prefix.word, 3),
                (Derived.ISO.of(field), prefix.iso, 2),
            ):
                clause = {"prefix": {name: start}}
                clauses.append(
                    constant_score(
                        clause
                        if self.allows_expensive_queries
                        else expanded_prefix(name, start, p.EXPANSIONS),
                        score,
                    )
                )
        return clauses

    def written(self, words: list[str], at_once: int, also: Sequence[Clause] = ()) -> Iterator[str]:
        """Yield each word as its top document writes it, skipping words that have none.

        The document must match the clauses in `also`. The first request checks `at_once` words, and
        later ones check more.
        """
        start = 0
        while batch := words[start : min(2 * start + at_once, p.MOST_CHECKED)]:
            start += len(batch)
            searches = [self._holding(word, also) for word in batch]
            for word, sources in zip(batch, self._sources(searches, self._fields), strict=True):
                found = next(filter(None, (_as_written(word, each) for each in sources)), None)
                if found or (sources and not self._is_shared(word)):
                    yield found or word

    def _is_shared(self, word: str) -> bool:
        """Say whether a document that matches a word may have only another with the same stem."""
        table = self._rewriter and self._rewriter.table
        return bool(table and any(table.sharing(field, word) for field in self._fields))

    def _holding(self, word: str, also: Sequence[Clause]) -> dict[str, Any]:
        fields = [f for f in self._fields if f in self._fields_with.get(word, self._fields)]
        query = dis_max([{"term": {Derived.WORD.of(f): word}} for f in fields[:MAX_CLAUSES]])
        while also and count_leaves([query, *also]) > MAX_CLAUSES:
            also = also[:-1]
        return self._search(query, also, p.WITH_ONE_STEM if self._is_shared(word) else 1)

    def _search(self, query: Clause, also: Sequence[Clause], size: int) -> dict[str, Any]:
        query = {
            "bool": {
                "must": (self._rewriter or unchanged)(query),
                "filter": [*self._filters, *also],
            }
        }
        return {"query": query, "size": size, "_source": False, "track_total_hits": False}

    def _sources(self, searches: list[dict[str, Any]], fields: list[str]) -> list[list[Source]]:
        """Return the sources of each search's hits.

        That takes one request if no document is long. Otherwise they are fetched with care.
        """
        state, target = self._state, self._state.view.target
        if state.view.is_current and not (state.vocabulary.has_underived or state.sizes.has_long):
            short = [
                each | {"post_filter": {"bool": {"must_not": _IS_LONG}}, "_source": fields}
                for each in searches
            ]
            bodies = [*short, {**ANY, "query": _IS_LONG}]
            *found, long = state.send([(target.name, target.scoped(each)) for each in bodies])
            if not long["hits"]["total"]["value"]:
                return [[hit.get("_source", {}) for hit in each["hits"]["hits"]] for each in found]
            state.sizes.has_long = True
        found = state.send([(target.name, target.scoped(each)) for each in searches])
        rows = [each["hits"]["hits"] for each in found]
        sources = iter(self._fetch([hit for row in rows for hit in row], fields))
        return [[next(sources) for _ in row] for row in rows]


def _as_written(word: str, source: Mapping[str, Any]) -> str | None:
    """Return a repaired word as a document writes it, with its capitals, joiners and marks."""
    for _, value in leaves(source):
        text = _start_of(value)
        start = max(text.lower().find(word) - p.LOOKED_THROUGH // 2, 0)
        # A window that starts inside the text may start in the middle of a word, so skip that.
        for run in dict.fromkeys(text[start : start + p.LOOKED_THROUGH].split()[bool(start) :]):
            for token in tokenize(run):
                if token.word == word:
                    return token.text
    return None


def _start_of(value: Any) -> str:
    return visible_text(str(value)[: p.CHARACTERS_READ])


def _words_of(source: Mapping[str, Any]) -> FieldWords:
    if ROOT in source:
        texts = leaves(source[ROOT].get(Derived.WORD, {}))
        return [(field, text.split(" ", p.WORDS_READ)[: p.WORDS_READ]) for field, text in texts]
    starts = ((f, _start_of(text).split(None, p.WORDS_READ)) for f, text in leaves(source))
    return [
        (field, [token.word for token in tokenize(" ".join(raws[: p.WORDS_READ]))])
        for field, raws in starts
    ]
