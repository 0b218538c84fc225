"""Reads the version of an index's vocabularies, which shows whether a cached lookup is stale.

Entries are only ever added, so an unchanged count means unchanged entries. A random stamp tells a
vocabulary from an earlier one of the same name. Both are read with searches, which need only the
`read` privilege, can join any multi-search, and are served from the cluster's request cache.
"""

import secrets
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from anylipi.mappings.vocabulary import FINE, METADATA_ID, STAMP
from anylipi.search.dsl import Search

# Replicas refresh at different moments. This `preference` sends a process's lookups to the same
# replica that gave it the version.
_ONE_COPY = f"anylipi-{secrets.token_hex(4)}"

_SEARCHES: list[Search] = [
    {"size": 0, "track_total_hits": True, "query": {"exists": {"field": FINE}}},
    {
        "size": 0,
        "query": {"ids": {"values": [METADATA_ID]}},
        "aggs": {STAMP: {"terms": {"field": STAMP, "size": 1000}}},
    },
]


class VocabularyVersion(NamedTuple):
    """The count of entries, and the stamps. `shards` is 0 if no vocabulary exists."""

    shards: int
    entries: int
    stamps: tuple[str, ...]


def header_for(vocabularies: Sequence[str]) -> dict[str, Any]:
    """Return the multi-search header for a search of these vocabularies."""
    return {"index": ",".join(vocabularies), "preference": _ONE_COPY, "ignore_unavailable": True}


def version_searches(vocabularies: Sequence[str]) -> list[Search]:
    """Return the searches that read the version, or none if there is no vocabulary."""
    return _SEARCHES if vocabularies else []


def read_version(responses: Sequence[Mapping[str, Any]]) -> VocabularyVersion:
    """Decode the responses to `version_searches`. With no vocabulary there are none."""
    if not responses:
        return VocabularyVersion(0, 0, ())
    counted, stamped = responses
    buckets = stamped.get("aggregations", {}).get(STAMP, {}).get("buckets", ())
    stamps = tuple(bucket["key"] for bucket in buckets)
    return VocabularyVersion(counted["_shards"]["total"], counted["hits"]["total"]["value"], stamps)
