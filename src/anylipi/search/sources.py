"""Fetches the sources of hits that are only looked through, without taking in too much text.

No search can say how large a document is. So the fetcher starts with one document, asks for more
at a time as it learns their sizes, and stops when it has had its share.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from anylipi.cluster import Cluster
from anylipi.mappings.fields import ROOT, leaves
from anylipi.search.parameters import MOST_FETCHED
from anylipi.storage.targets import Target

RawHit = Mapping[str, Any]
Source = dict[str, Any]

# Each request may be for this many times the documents that have been seen.
_GROWTH = 8


@dataclass
class SeenSizes:
    """How many sources of an index have been fetched, and the characters in the largest.

    `has_long` says that some document has been found to have the flag `LONG`.
    """

    count: int = 0
    largest: int = 1
    has_long: bool = False


class SourceFetcher:
    """Fetches for one request. `seen` outlasts it."""

    def __init__(self, cluster: Cluster, target: Target, seen: SeenSizes) -> None:
        self._cluster, self._target, self._seen = cluster, target, seen
        self._left = MOST_FETCHED

    def __call__(self, hits: Sequence[RawHit], wanted: Any) -> list[Source]:
        """Return the `wanted` part of each hit's source, or `{}` for those that are too many."""
        keys = [(hit["_index"], hit["_id"]) for hit in hits]
        pending, found, seen = (
            list(dict.fromkeys(keys)),
            dict[tuple[str, str], Source](),
            self._seen,
        )
        while pending and self._left > 0:
            count = max(min(self._left // seen.largest, _GROWTH * seen.count), 1)
            for hit in self._fetch(pending[:count], wanted):
                source = found[hit["_index"], hit["_id"]] = hit.get("_source", {})
                size = sum(len(str(x)) for _, x in leaves([source, *source.get(ROOT, {}).values()]))
                seen.count, seen.largest = seen.count + 1, max(seen.largest, size)
                self._left -= size
            del pending[:count]
        return [found.get(key, {}) for key in keys]

    def _fetch(self, keys: Sequence[tuple[str, str]], wanted: Any) -> list[RawHit]:
        ids = defaultdict[str, list[str]](list)
        for index, name in keys:
            ids[index].append(name)
        clauses = [
            {"bool": {"filter": [{"term": {"_index": index}}, {"ids": {"values": names}}]}}
            for index, names in ids.items()
        ]
        search = {"query": {"bool": {"should": clauses}}, "size": len(keys), "_source": wanted}
        (response,) = self._cluster.msearch([(self._target.name, self._target.scoped(search))])
        return list(response["hits"]["hits"])
