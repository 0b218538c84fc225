"""The version of an index's vocabularies, which tells whether a cached lookup still holds.

Entries are only ever added, so a vocabulary with as many as before has the same ones. Its random
stamp tells it from an earlier one of the same name. Both are read by searches, which need only
`read`, ride in any other request, and come from the cluster's request cache.
"""

import secrets
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from anylipi.mappings.vocabulary import FINE, METADATA_ID, STAMP
from anylipi.search.dsl import Search

# Replicas refresh at different moments. A lookup must ask the copy that gave its version.
_ONE_COPY = f"anylipi-{secrets.token_hex(4)}"

SEARCHES: list[Search] = [
    {"size": 0, "track_total_hits": True, "query": {"exists": {"field": FINE}}},
    {
        "size": 0,
        "query": {"ids": {"values": [METADATA_ID]}},
        "aggs": {STAMP: {"terms": {"field": STAMP, "size": 1000}}},
    },
]


class VocabularyVersion(NamedTuple):
    """With no `shards`, the vocabularies are gone."""

    shards: int
    entries: int
    stamps: tuple[str, ...]


def header_for(vocabularies: Sequence[str]) -> dict[str, Any]:
    """Return the header of a search of these vocabularies, in a multi-search."""
    return {"index": ",".join(vocabularies), "preference": _ONE_COPY, "ignore_unavailable": True}


def read_version(responses: Sequence[Mapping[str, Any]]) -> VocabularyVersion:
    """Return what `SEARCHES` found. With no vocabulary to ask there are no responses."""
    if not responses:
        return VocabularyVersion(0, 0, ())
    counted, stamped = responses
    buckets = stamped.get("aggregations", {}).get(STAMP, {}).get("buckets", ())
    stamps = tuple(bucket["key"] for bucket in buckets)
    return VocabularyVersion(counted["_shards"]["total"], counted["hits"]["total"]["value"], stamps)
