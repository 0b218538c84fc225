"""Chooses each document's routing so that it replaces its own older copy and no other document."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from anylipi.cluster import faults, path
from anylipi.cluster.adapter import ANY
from anylipi.errors import ClusterError
from anylipi.files import Rejected
from anylipi.ingest_pipeline.destination import Destination
from anylipi.ingest_pipeline.inputs.documents import Document
from anylipi.ingest_pipeline.stored.locations import (
    Hit,
    Location,
    get_existing,
    in_chunks,
    search_ids,
)

A = TypeVar("A")
T = TypeVar("T")


class RoutedBatch(NamedTuple):
    """The documents to write, and those that were rejected.

    `moved` maps an id to its older copy in another index or routing, to delete after the write.
    """

    documents: list[Document]
    rejected: list[Rejected]
    moved: dict[str, Hit]


class Router:
    """Routes documents, looking up their older copies where the id alone does not locate them.

    That is the case behind an alias with a filter, routing or several indices, and in an index that
    has custom routing. A plain index needs no lookups.
    """

    def __init__(self, destination: Destination) -> None:
        self._destination = destination
        self._is_shared = destination.member.is_partial
        self._looks_up = self._is_shared or self._may_be_elsewhere()

    def __call__(self, documents: list[Document]) -> RoutedBatch:
        """Set each document's routing, and reject those that conflict with the alias."""
        if not self._looks_up:
            return RoutedBatch(documents, [], {})
        routed = RoutedBatch([], [], {})
        for chunk in in_chunks(documents):
            self._route(chunk, routed)
        return routed

    def _may_be_elsewhere(self) -> bool:
        """Say whether the name covers several indices, or any document has custom routing."""
        destination = self._destination
        if len(destination.target.members) > 1:
            return True
        routed = {**ANY, "query": {"exists": {"field": "_routing"}}}
        try:
            found = destination.cluster.request(
                "POST", path(destination.request_name, "_search"), routed
            )
        except ClusterError as error:
            # The role may not read, or the cluster does not support custom routing.
            if faults.is_denied(error) or faults.is_unsupported(error):
                return False
            raise
        return bool(found["hits"]["total"]["value"])

    def _route(self, documents: list[Document], routed: RoutedBatch) -> None:
        name, fixed = self._destination.target.name, self._destination.routing
        earlier = self._if_readable(search_ids, [document.id for document in documents]) or {}
        locations = [self._location(each, earlier.get(each.id, [])) for each in documents]
        there = self._if_readable(get_existing, locations) if self._is_shared else None
        taken = {
            hit["_id"]
            for hit in there or ()
            if Location.of(hit) not in map(Location.of, earlier.get(hit["_id"], ()))
        }
        for document, location in zip(documents, locations, strict=True):
            asked, before = document.action.get("routing"), earlier.get(document.id, [])
            if document.id in taken:
                reason = f"the id {document.id!r} belongs to a document outside {name!r}"
            elif fixed and asked not in (None, fixed):
                reason = f"its _routing is {asked!r}, but the alias {name!r} routes to {fixed!r}"
            else:
                routed.documents.append(document._replace(action=location.options()))
                # If the caller chose a routing, the same id under another is a different document.
                before = [hit for hit in before if asked in (None, hit.get("_routing"))]
                if len(before) == 1 and Location.of(before[0]) != location:
                    routed.moved[document.id] = before[0]
                continue
            routed.rejected.append(Rejected(document.record.place, reason, document.record.data))

    def _if_readable(self, read: Callable[[Destination, list[A]], T], asked: list[A]) -> T | None:
        """Run a lookup, or return None if the role may not read.

        Such a role replaces documents by id and routing alone, as the cluster's own API does.
        """
        try:
            return read(self._destination, asked)
        except ClusterError as error:
            if not faults.is_denied(error):
                raise
            return None

    def _location(self, document: Document, earlier: list[Hit]) -> Location:
        kept = earlier[0].get("_routing") if len(earlier) == 1 else None
        routing = self._destination.routing or document.action.get("routing") or kept
        return Location(self._destination.member.index, document.id, routing)
