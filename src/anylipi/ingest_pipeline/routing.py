"""Routing new documents so that each replaces its earlier self, and nobody else's document."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from anylipi.cluster import faults, path
from anylipi.cluster.adapter import ANY
from anylipi.errors import ClusterError
from anylipi.files import Rejected
from anylipi.ingest_pipeline.destination import Destination
from anylipi.ingest_pipeline.documents import Document
from anylipi.ingest_pipeline.locations import Hit, Location, in_chunks, occupants, visible

A = TypeVar("A")
T = TypeVar("T")


class RoutedBatch(NamedTuple):
    """`moved` has, by id, an earlier version elsewhere, to delete once the new one is in."""

    documents: list[Document]
    rejected: list[Rejected]
    moved: dict[str, Hit]


class Router:
    """In a plain index an id says where its document is, and nothing is looked up."""

    def __init__(self, destination: Destination) -> None:
        self._destination = destination
        self._is_shared = destination.member.is_partial
        self._looks_up = self._is_shared or self._may_be_elsewhere()

    def __call__(self, documents: list[Document]) -> RoutedBatch:
        """Return the documents with their routing, apart from those that cannot be written."""
        if not self._looks_up:
            return RoutedBatch(documents, [], {})
        routed = RoutedBatch([], [], {})
        for chunk in in_chunks(documents):
            self._place(chunk, routed)
        return routed

    def _may_be_elsewhere(self) -> bool:
        """Whether the name has other indices, or documents with routing of their own."""
        destination = self._destination
        if len(destination.target.members) > 1:
            return True
        routed = {**ANY, "query": {"exists": {"field": "_routing"}}}
        try:
            found = destination.cluster.request(
                "POST", path(destination.request_name, "_search"), routed
            )
        except ClusterError as error:
            # A role that only writes, or a cluster with no custom routing.
            if faults.is_denied(error) or faults.is_unsupported(error):
                return False
            raise
        return bool(found["hits"]["total"]["value"])

    def _place(self, documents: list[Document], routed: RoutedBatch) -> None:
        name, fixed = self._destination.target.name, self._destination.routing
        earlier = self._readable(visible, [document.id for document in documents]) or {}
        locations = [self._location(each, earlier.get(each.id, [])) for each in documents]
        there = self._readable(occupants, locations) if self._is_shared else None
        taken = {
            hit["_id"]
            for hit in there or ()
            if Location.of(hit) not in map(Location.of, earlier.get(hit["_id"], ()))
        }
        for document, location in zip(documents, locations, strict=True):
            asked, before = document.action.get("routing"), earlier.get(document.id, [])
            if document.id in taken:
                reason = f"the id {document.id!r} is that of a document outside {name!r}"
            elif fixed and asked not in (None, fixed):
                reason = f"its _routing is {asked!r}, and that of {name!r} is {fixed!r}"
            else:
                routed.documents.append(document._replace(action=location.options()))
                # Under a routing that the caller chose, the same id may be another document.
                before = [hit for hit in before if asked in (None, hit.get("_routing"))]
                if len(before) == 1 and Location.of(before[0]) != location:
                    routed.moved[document.id] = before[0]
                continue
            routed.rejected.append(Rejected(document.record.place, reason, document.record.data))

    def _readable(self, read: Callable[[Destination, list[A]], T], asked: list[A]) -> T | None:
        """A role that only writes replaces by id and routing, as the cluster's own API does."""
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
