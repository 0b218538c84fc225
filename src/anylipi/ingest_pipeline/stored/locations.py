"""Finds documents by id, whatever their index and routing."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, TypeVar

from anylipi.cluster import Cluster, faults, path, roles
from anylipi.errors import ClusterError
from anylipi.ingest_pipeline.destination import Destination
from anylipi.storage.vocabularies import version_condition

T = TypeVar("T")
Hit = dict[str, Any]

# The keys of a hit that give its location and its version.
HIT_KEYS = ("_index", "_id", "_routing", "_seq_no", "_primary_term")
_IDS_AT_ONCE = 1000


@dataclass(frozen=True)
class Location:
    """The index, id and routing that together identify one document."""

    index: str
    id: str
    routing: str | None = None

    @classmethod
    def of(cls, hit: Mapping[str, Any]) -> "Location":
        """Return the location of a search hit or of a get response."""
        return cls(hit["_index"], hit["_id"], hit.get("_routing"))

    def options(self) -> dict[str, str]:
        """Return the `routing` option for a bulk action or a get, if there is a routing."""
        return {"routing": self.routing} if self.routing else {}


def if_unchanged(hit: Mapping[str, Any]) -> dict[str, Any]:
    """Return bulk options that make an action fail if the document changed after this hit."""
    return Location.of(hit).options() | version_condition(hit)


def by_sequence(order: str) -> dict[str, Any]:
    """Return the sort by sequence number, which an index with no mappings yet does not have."""
    return {"_seq_no": {"order": order, "unmapped_type": "long"}}


def search_all(cluster: Cluster, name: str, search: Mapping[str, Any], expected: int) -> list[Hit]:
    """Return every hit of an ids query. If there are more than `expected`, search again."""
    body = {**search, "size": expected, "seq_no_primary_term": True, "track_total_hits": True}
    params = {"allow_partial_search_results": False}
    with roles.needing(roles.READ, name):
        found = cluster.request("POST", path(name, "_search"), body, params)["hits"]
    if (total := found["total"]["value"]) > expected:
        return search_all(cluster, name, search, total)
    return list(found["hits"])


def search_ids(destination: Destination, ids: Sequence[str]) -> dict[str, list[Hit]]:
    """Search for these ids, and return the hits that the target's name covers, by id.

    This uses a search because a get ignores the filter of an alias.
    """
    target, alias = destination.target, destination.member.alias
    name, filters = target.name, [{"ids": {"values": list(ids)}}]
    if target.is_single and destination.routing and "filter" in alias:
        # Search the index directly with the alias's filter. The alias's routing would miss a
        # document that was written without it, which can be on any shard.
        name, filters = destination.request_name, [*filters, alias["filter"]]
    search = target.scoped({"query": {"bool": {"filter": filters}}, "_source": False})
    found: dict[str, list[Hit]] = {}
    try:
        hits = search_all(destination.cluster, name, search, len(ids))
    except ClusterError as error:
        if len(ids) < 2 or "max_result_window" not in str(error):
            raise
        middle = len(ids) // 2
        return search_ids(destination, ids[:middle]) | search_ids(destination, ids[middle:])
    for hit in hits:
        if _is_own(target.member(hit["_index"]).alias, hit.get("_routing")):
            found.setdefault(hit["_id"], []).append(hit)
    return found


def _is_own(alias: Mapping[str, Any], routing: str | None) -> bool:
    """Say whether a document with this routing belongs to the alias.

    An alias with routing but no filter shows a whole shard, including other tenants' documents.
    """
    own = {alias.get("index_routing"), *alias.get("search_routing", "").split(",")} - {None, ""}
    return "filter" in alias or not own or routing in (None, *own)


def get_existing(destination: Destination, locations: Sequence[Location]) -> list[Hit]:
    """Get the documents now at these locations, including those that are not yet searchable."""
    cluster, request_name = destination.cluster, destination.request_name
    body = {"docs": [{"_id": each.id, **each.options()} for each in locations]}
    # Skip the source this way, since `_source=false` would leave out the routing too.
    params = {"stored_fields": "_routing"}

    def attempt() -> list[Hit]:
        with roles.needing(roles.READ, request_name):
            got = cluster.request("POST", path(request_name, "_mget"), body, params)["docs"]
            for error in (faults.response_error(500, each) for each in got if "error" in each):
                if error.kind == "security_exception":
                    raise ClusterError(str(error), 403, error.kind)
                if error.kind != faults.NEEDS_ROUTING:
                    raise error
        return [each for each in got if each.get("found")]

    return faults.Backoff(cluster.retry_timeout).retry(attempt) if locations else []


def in_chunks(items: Iterable[T]) -> Iterator[list[T]]:
    """Yield the items in lists that fit one request."""
    rest = iter(items)
    while chunk := list(islice(rest, _IDS_AT_ONCE)):
        yield chunk
