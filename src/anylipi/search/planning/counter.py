"""Gives document frequencies: estimated from the lexicon, or counted by the cluster.

The cluster counts with searches, not term statistics. So its counts are exact on any number of
shards, and leave out documents that are deleted or that an alias or role hides.
"""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from anylipi.cluster import Cluster
from anylipi.cluster.adapter import ANY
from anylipi.lexicon.words import TrieLexicon
from anylipi.mappings.fields import Derived
from anylipi.search.dsl import Clause, Filters, Search, constant_score, filtered, span_or
from anylipi.search.own_fields.rewriter import Rewriter, unchanged
from anylipi.search.parameters import MOST_FIELDS, MOST_WORDS_COUNTED_AT_ONCE
from anylipi.search.planning.plan import Frequencies
from anylipi.storage.targets import Target

# What is counted: a field, and a word or several words with spaces.
_Posting = tuple[str, str]


def estimated(lexicon: TrieLexicon, texts: Collection[str], fields: Collection[str]) -> Frequencies:
    """Return the lexicon's counts. A phrase counts as 1 in each field that has all of its words."""
    known, found = lexicon.counts({word for text in texts for word in text.split()}), Frequencies()
    for text in texts:
        first, *rest = (known.get(word, {}) for word in text.split())
        there = (f for f in first if f in fields and all(f in each for each in rest))
        if counts := {field: 1 if rest else first[field] for field in there}:
            found[text] = counts
    return found


class DocumentCounter:
    """Counts the documents of a `target` that pass `filters`."""

    def __init__(
        self, cluster: Cluster, target: Target, filters: Filters, rewriter: Rewriter | None
    ) -> None:
        self._cluster, self._target, self._filters = cluster, target, filters
        self._rewrite = rewriter or unchanged

    def count(self, fields_of: Mapping[str, Collection[str]]) -> tuple[Frequencies, int]:
        """Count each text in its fields. Also return the number of documents."""
        chunks = list(_chunks([(f, text) for text, fields in fields_of.items() for f in fields]))
        total = {"size": 0, "track_total_hits": True, "query": {"match_all": {}}}
        whole, *answers = self._search([total, *map(self._aggregation, chunks)])
        found = Frequencies()
        for chunk, answer in zip(chunks, answers, strict=True):
            # An index that was just deleted returns no aggregations.
            buckets = answer.get("aggregations", {}).get("texts", {}).get("buckets", ())
            for (field, text), bucket in zip(chunk, buckets, strict=False):
                if bucket["doc_count"]:
                    found.setdefault(text, {})[field] = bucket["doc_count"]
        return found, whole["hits"]["total"]["value"]

    def narrowed(
        self, fields: Sequence[str], values: Mapping[Derived, Collection[str]]
    ) -> Sequence[str]:
        """If there are many fields, return only those that contain any of these values."""
        if len(fields) <= MOST_FIELDS:
            return fields
        rows = [[{"terms": {k.of(f): list(found)}} for k, found in values.items()] for f in fields]
        answers = self._search(
            [{**ANY, "query": self._rewrite({"bool": {"should": row}})} for row in rows]
        )
        return [
            f for f, each in zip(fields, answers, strict=True) if each["hits"]["total"]["value"]
        ]

    def _search(self, searches: list[Search]) -> list[dict[str, Any]]:
        bodies = (each | {"query": filtered(each["query"], self._filters)} for each in searches)
        named = [(self._target.name, self._target.scoped(each)) for each in bodies]
        keep = "hits.total.value,aggregations"
        return self._cluster.msearch(named, filter_path=keep, ignore_unavailable=True)

    def _aggregation(self, postings: list[_Posting]) -> Search:
        words: dict[str, list[str]] = {}
        for field, text in postings:
            words.setdefault(Derived.WORD.of(field), []).append(text)
        any_of = [{"terms": {name: found}} for name, found in words.items()]
        any_of += [_query(posting) for posting in postings if " " in posting[1]]
        texts = {"filters": {"filters": [self._rewrite(_query(each)) for each in postings]}}
        query = self._rewrite({"bool": {"should": any_of}})
        return {"size": 0, "query": query, "aggs": {"texts": texts}}


def _query(posting: _Posting) -> Clause:
    name, text = Derived.WORD.of(posting[0]), posting[1]
    return constant_score(span_or(name, [text]), 1) if " " in text else {"term": {name: text}}


def _chunks(postings: list[_Posting]) -> Iterator[list[_Posting]]:
    """Split postings into aggregations of a few times √n words each.

    An aggregation tests each posting against every document that has any, so a large one is slow.
    """
    most = min(4 * math.isqrt(len(postings)), MOST_WORDS_COUNTED_AT_ONCE)
    chunk, words = list[_Posting](), 0
    for posting in postings:
        if chunk and words + posting[1].count(" ") >= most:
            yield chunk
            chunk, words = [], 0
        chunk.append(posting)
        words += posting[1].count(" ") + 1
    if chunk:
        yield chunk
