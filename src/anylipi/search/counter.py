"""Counts each candidate's document frequency, with and without the search's filters.

It counts with searches, not term statistics. So the counts are exact on any number of shards, and
leave out documents that are deleted or that an alias or role hides. Rare candidates share `filters`
aggregations. A common one gets its own count, which a cluster can usually answer without visiting
documents. The next stage is `weigh`.
"""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from anylipi.cluster import Cluster, codec
from anylipi.cluster.adapter import ANY
from anylipi.mappings.fields import Derived
from anylipi.search import lookup, versions
from anylipi.search.dsl import Clause, Filters, Search, filtered, span_or
from anylipi.search.function_words import is_function_word
from anylipi.search.parameters import (
    COMMON_COUNT,
    FEWEST_COUNTED_AT_ONCE,
    MOST_COMMON,
    MOST_COUNTED_AT_ONCE,
    MOST_FIELDS,
    MOST_WORDS_COUNTED_AT_ONCE,
)
from anylipi.search.plan import Expansion
from anylipi.search.statistics import Statistics
from anylipi.search.views import IS_UNLISTED, IndexView

_KEEP = ("hits.total.value", "aggregations", lookup.KEEP)
_COUNT = {"size": 0, "track_total_hits": True}
_PROBES: list[Search] = [_COUNT, {**ANY, "query": IS_UNLISTED}]

# What is counted: a field, and a word or several words with spaces.
Posting = tuple[str, str]
_Response = dict[str, Any]


class CountCheck(NamedTuple):
    """An encoded search and a hash of its response, to resend and see if the counts changed."""

    search: bytes
    digest: int


class DocumentCounter:
    """Collects the `statistics` of one search or batch, and counts no posting twice.

    - `common`: postings that earlier searches found to be frequent. It only affects speed.
    - `least`: candidates with lower log-odds are not counted.
    - `checks`: a list to which a `CountCheck` is appended for each search of the documents.

    `is_wide` says that the index has so many fields that they are narrowed before counting.
    """

    def __init__(
        self,
        cluster: Cluster,
        view: IndexView,
        filters: Filters,
        common: set[Posting],
        least: float,
        checks: list[CountCheck] | None,
    ) -> None:
        self._common, self._least, self._checks = common, least, checks
        self._cluster, self._view, self._filters = cluster, view, filters
        self.is_wide = len(view.metadata.searched) > MOST_FIELDS
        self.statistics = Statistics(view.metadata.searched)
        if not filters:
            self.statistics.visible = self.statistics.counts
        self._counted: set[Posting] = set()
        self._fields_met: set[str] = set()

    def count(self, expansions: Collection[Expansion]) -> None:
        """Count the candidates that have not been counted yet."""
        if self.is_wide:
            self._narrow(_values_of(expansions))
        self._count(each.texts(self._least) for each in expansions)

    def count_with(self, expansions: list[Expansion], lookups: Sequence[Search]) -> list[_Response]:
        """Send vocabulary `lookups` and counts in one request. Return the lookups' responses."""
        groups = [] if self.is_wide else [each.texts(self._least) for each in expansions]
        return self._count(groups, lookups)

    def count_words(self, words: Collection[str]) -> None:
        """Count these texts, each a repaired word or several with spaces."""
        if self.is_wide:
            self._narrow({Derived.WORD: {text.split()[0] for text in words}})
        self._count([sorted(words)])

    def widen(self) -> None:
        """Undo the narrowing of fields, for a prefix query that may match uncounted words."""
        met = self._fields_met.__contains__
        if self.is_wide:
            fields = sorted(self._view.metadata.searched, key=met, reverse=True)
            self.statistics.fields = tuple(fields)

    def _count(
        self, groups: Iterable[list[str]], lookups: Sequence[Search] = ()
    ) -> list[_Response]:
        """Give each group its own aggregations, so that the cluster can cache them by word."""
        probes = [] if self._counted else _PROBES
        alone, chunks = list[Posting](), list[list[Posting]]()
        for texts in groups:
            postings = [(field, text) for field in self.statistics.fields for text in texts]
            new = [posting for posting in postings if posting not in self._counted]
            self._counted.update(new)
            common = dict.fromkeys(filter(self._is_common, new))
            alone += common
            chunks += _chunks([posting for posting in new if posting not in common])
        searches = [search for posting in alone for search in self._counts_of(posting)]
        searches += map(self._aggregation, chunks)
        answers = iter(self._search([*searches, *probes] if searches else [], lookups))
        for posting in alone:
            count = _total(next(answers))
            self._record(posting, count, _total(next(answers)) if self._filters else count)
        for chunk in chunks:
            # An index that was just deleted returns no aggregations.
            buckets = next(answers).get("aggregations", {}).get("texts", {}).get("buckets", ())
            for posting, each in zip(chunk, buckets, strict=False):
                self._record(posting, each["doc_count"], each.get("visible", each)["doc_count"])
        if searches and probes:
            self.statistics.documents = _total(next(answers))
            self.statistics.has_unlisted = _total(next(answers)) > 0
        return list(answers)

    def _is_common(self, posting: Posting) -> bool:
        return posting in self._common or is_function_word(posting[1])

    def _counts_of(self, posting: Posting) -> list[Search]:
        queries = [_query(posting), filtered(_query(posting), self._filters)]
        return [{**_COUNT, "query": query} for query in queries[: 1 + bool(self._filters)]]

    def _aggregation(self, postings: list[Posting]) -> Search:
        words: dict[str, list[str]] = {}
        for field, text in postings:
            words.setdefault(Derived.WORD.of(field), []).append(text)
        any_of = [{"terms": {name: found}} for name, found in words.items()]
        any_of += [_query(posting) for posting in postings if " " in posting[1]]
        texts: dict[str, Any] = {"filters": {"filters": list(map(_query, postings))}}
        if self._filters:
            texts["aggs"] = {"visible": {"filter": {"bool": {"filter": list(self._filters)}}}}
        return {"size": 0, "query": {"bool": {"should": any_of}}, "aggs": {"texts": texts}}

    def _record(self, posting: Posting, count: int, visible: int) -> None:
        field, text = posting
        if count >= COMMON_COUNT and len(self._common) < MOST_COMMON:
            self._common.add(posting)
        if count:
            self.statistics.counts.setdefault(text, {})[field] = count
            if visible:
                self.statistics.visible.setdefault(text, {})[field] = visible

    def _narrow(self, values: Mapping[Derived, Collection[str]]) -> None:
        """Narrow `statistics.fields` to those that contain any of these values, or earlier ones."""
        fields = self._view.metadata.searched
        any_of = [
            [{"terms": {k.of(f): list(found)}} for k, found in values.items()] for f in fields
        ]
        responses = self._search([{**ANY, "query": {"bool": {"should": each}}} for each in any_of])
        found = zip(fields, responses, strict=True)
        self._fields_met.update(field for field, response in found if _total(response))
        self.statistics.fields = tuple(field for field in fields if field in self._fields_met)

    def _search(self, searches: list[Search], lookups: Sequence[Search] = ()) -> list[_Response]:
        target, words = self._view.target, versions.header_for(self._view.vocabularies)
        bodies = [codec.encode(target.scoped(search)) for search in searches]
        answers = self._cluster.msearch(
            [*((target.name, body) for body in bodies), *((words, each) for each in lookups)],
            filter_path=_KEEP,
            ignore_unavailable=True,
        )
        if self._checks is not None:
            self._checks += map(CountCheck, map(codec.compact, bodies), map(digest_of, answers))
        return answers


def digest_of(response: Mapping[str, Any]) -> int:
    """Return a hash of a response's total and aggregations."""
    return hash(codec.encode([_total(response), response.get("aggregations")]))


def _query(posting: Posting) -> Clause:
    name, text = Derived.WORD.of(posting[0]), posting[1]
    return span_or(name, [text]) if " " in text else {"term": {name: text}}


def _chunks(postings: list[Posting]) -> Iterator[list[Posting]]:
    """Split postings into aggregations of about √n each, to balance their number and their size."""
    size = min(max(math.isqrt(len(postings)), FEWEST_COUNTED_AT_ONCE), MOST_COUNTED_AT_ONCE)
    chunk, words = list[Posting](), 0
    for posting in postings:
        length = posting[1].count(" ") + 1
        if len(chunk) == size or words + length > MOST_WORDS_COUNTED_AT_ONCE:
            yield chunk
            chunk, words = [], 0
        chunk.append(posting)
        words += length
    if chunk:
        yield chunk


def _values_of(expansions: Collection[Expansion]) -> dict[Derived, set[str]]:
    return {
        Derived.WORD: {text.split()[0] for each in expansions for text in each.texts()},
        Derived.SPELLING: {k for each in expansions for k in each.keys.spellings + each.keys.fine},
        Derived.ISO: {each.iso for each in expansions},
        Derived.SOUNDEX: {each.soundex for each in expansions},
    }


def _total(response: Mapping[str, Any]) -> int:
    return int(response["hits"]["total"]["value"])
