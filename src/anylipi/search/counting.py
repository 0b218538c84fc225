"""Asking a cluster for word statistics: from term vectors if it can, and else by aggregation."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from anylipi.cluster import Cluster, faults, path
from anylipi.cluster.adapter import ANY
from anylipi.errors import ClusterError
from anylipi.mappings.fields import Derived
from anylipi.search.clauses import Clause
from anylipi.search.statistics import Statistics
from anylipi.search.views import IS_UNLISTED, View

# With more fields, a clause for each would crowd words out of a query, so one more request finds
# the fields that matter.
_WIDE = 24
# Term vectors take a request for each index.
_MOST_INDICES = 12
# In documents. One shard of so few says little of the others, and counting them all
# adds about a sixth to a search.
_SMALL = 50_000
_WORDS_IN_A_SEARCH = 500
_FILTER = "term_vectors.*.terms.*.doc_freq,term_vectors.*.field_statistics.doc_count"
_FLAGS = {"term_statistics": True, "positions": False, "offsets": False, "realtime": False}


class Counting:
    """The source of one view's statistics. Safe to share between threads."""

    def __init__(self, cluster: Cluster, view: View) -> None:
        self._cluster, self._target, self._fields = cluster, view.target, view.description.searched
        self.is_wide = len(self._fields) > _WIDE
        self._has_term_vectors = len(view.target.members) <= _MOST_INDICES
        self._is_small = False

    def statistics(
        self, words: Collection[str], keys: Mapping[Derived, Collection[str]] = {}
    ) -> Statistics:
        """Return the statistics of these words. The search may also ask for the `keys`."""
        fields = self._holding({Derived.WORD: words, **keys}) if self.is_wide else self._fields
        if self._has_term_vectors and not self._is_small:
            try:
                found = self._from_term_vectors(words, fields)
            except ClusterError as error:
                # Amazon's serverless service lacks them, and a role on an alias cannot name its
                # indices.
                if not (faults.is_denied(error) or faults.is_unsupported(error)):
                    raise
                self._has_term_vectors = False
            else:
                if found.is_exact or not 0 < found.documents <= _SMALL:
                    return found
        found = self._from_aggregations(sorted(words), fields)
        self._is_small = found.documents <= _SMALL
        return found

    def _holding(self, values: Mapping[Derived, Collection[str]]) -> tuple[str, ...]:
        """Return the fields in which a document has any of the values."""
        searches = [
            {**ANY, "query": {"bool": {"should": _any_of(field, values)}}} for field in self._fields
        ]
        found = zip(self._fields, self._search(searches), strict=True)
        return tuple(field for field, response in found if _total(response))

    def _from_term_vectors(self, words: Collection[str], fields: tuple[str, ...]) -> Statistics:
        """Each index's first shard stands for all of its shards."""
        members, is_single = self._target.members, self._target.is_single
        names = [self._target.name if is_single else member.index for member in members]
        probes = self._cluster.msearch([(name, {**ANY, "query": IS_UNLISTED}) for name in names])
        documents, counts = 0, defaultdict[str, Counter[str]](Counter)
        for name, member, probe in zip(names, members, probes, strict=True):
            shards, most = probe["_shards"]["total"], 0
            here = {Derived.WORD.of(f): f for f in fields if f in member.description.searched}
            for derived, vector in self._term_vectors(name, list(here), words).items():
                most = max(most, vector.get("field_statistics", {}).get("doc_count", 0))
                for word, term in vector.get("terms", {}).items():
                    if term["doc_freq"] > 0:
                        counts[word][here[derived]] += term["doc_freq"] * shards
            documents += most * shards
        is_exact = all(probe["_shards"]["total"] == 1 for probe in probes)
        return Statistics(documents, {**counts}, fields, is_exact, any(map(_total, probes)))

    def _term_vectors(self, name: str, fields: list[str], words: Collection[str]) -> dict[str, Any]:
        if not (words and fields):
            return {}
        # The statistics of a made-up document that holds all of the words in each field.
        body = {"doc": dict.fromkeys(fields, " ".join(words)), "fields": fields}
        params = _FLAGS | {"filter_path": _FILTER}
        answer = self._cluster.request("POST", path(name, "_termvectors"), body, params)
        return dict((answer or {}).get("term_vectors", {}))

    def _from_aggregations(self, words: list[str], fields: tuple[str, ...]) -> Statistics:
        """Exact, but it visits every document that has one of the words."""
        parts = [
            (field, words[start : start + _WORDS_IN_A_SEARCH])
            for field in fields
            for start in range(0, len(words), _WORDS_IN_A_SEARCH)
        ]
        probes: list[Clause] = [
            {**ANY, "query": IS_UNLISTED},
            {"size": 0, "track_total_hits": True},
        ]
        unlisted, every, *responses = self._search(probes + [_count(*part) for part in parts])
        counts = defaultdict[str, dict[str, int]](dict)
        for (field, asked), response in zip(parts, responses, strict=True):
            buckets = response["aggregations"]["words"]["buckets"]
            for word, bucket in zip(asked, buckets, strict=True):
                if bucket["doc_count"]:
                    counts[word][field] = bucket["doc_count"]
        return Statistics(_total(every), dict(counts), fields, True, bool(_total(unlisted)))

    def _search(self, searches: Sequence[Mapping[str, Any]]) -> list[dict[str, Any]]:
        target = self._target
        return self._cluster.msearch([(target.name, target.scoped(each)) for each in searches])


def _any_of(field: str, values: Mapping[Derived, Collection[str]]) -> list[Clause]:
    return [{"terms": {kind.of(field): list(found)}} for kind, found in values.items()]


def _count(field: str, words: list[str]) -> dict[str, Any]:
    name = Derived.WORD.of(field)
    each = {"filters": {"filters": [{"term": {name: word}} for word in words]}}
    return {"size": 0, "query": {"terms": {name: words}}, "aggs": {"words": each}}


def _total(response: Mapping[str, Any]) -> int:
    return int(response["hits"]["total"]["value"])
