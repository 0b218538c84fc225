"""Reads the source of a reindex: scrolls through its ids and versions, and fetches documents.

Both steps are searches, so the filter of an alias applies, and the source may be several indices or
a data stream.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from anylipi.cluster import Cluster, faults, path
from anylipi.errors import ClusterError
from anylipi.ingest_pipeline.stored.locations import HIT_KEYS, Hit, Location, search_all
from anylipi.ingest_pipeline.stored.scrolling import Scroll
from anylipi.mappings.fields import ROOT
from anylipi.mappings.source import has_vectors
from anylipi.storage import catalog
from anylipi.storage.targets import Target

_PAGE = 2000
# The most hits that an index allows in one response.
_WINDOW = "index.max_result_window"


class SourceReader:
    """Reads one source. `listed_all` says whether the last `pages` scroll was complete."""

    def __init__(self, cluster: Cluster, target: Target) -> None:
        self._cluster, self._target, self.name = cluster, target, target.name
        self._asks_vectors = any(has_vectors(member.mappings) for member in target.members)
        self.listed_all = False

    def refresh(self) -> None:
        """Refresh the source. Raise ClusterError if the cluster has no refresh API."""
        try:
            self._cluster.request("POST", path(self.name, "_refresh"))
        except ClusterError as error:
            if faults.is_unsupported(error):
                raise _unsupported("refresh an index", error) from None
            # A read-only role cannot refresh, so it copies what is already searchable.
            if error.status != 403:
                raise

    def pages(self, label: str) -> Iterator[list[Hit]]:
        """Yield pages of hits with each document's location and version, showing progress."""
        self.refresh()
        settings = catalog.settings_of_each(self._cluster, self.name).values()
        size = min([_PAGE, *(int(each.get(_WINDOW, _PAGE)) for each in settings)])
        body = {"size": size, "_source": False, "seq_no_primary_term": True}
        try:
            scroll = Scroll(self._cluster, self.name, self._scoped(body), HIT_KEYS)
        except ClusterError as error:
            if faults.is_unsupported(error) and (error.status != 400 or "scroll" in str(error)):
                raise _unsupported("scroll through an index", error) from None
            raise
        yield from scroll.pages(label)
        self.listed_all = scroll.is_complete

    def fetch(self, locations: Sequence[Location]) -> list[Hit]:
        """Return the documents that still exist at these locations, without derived objects."""
        # Source filtering reorders a document's fields, so the derived object is removed here.
        source = {"exclude_vectors": False} if self._asks_vectors else True
        search = {"query": {"ids": {"values": [each.id for each in locations]}}, "_source": source}
        try:
            hits = search_all(self._cluster, self.name, self._scoped(search), len(locations))
        except ClusterError as error:
            # A server that lacks the option returns vectors anyway.
            if not (self._asks_vectors and "exclude_vectors" in str(error)):
                raise
            self._asks_vectors = False
            return self.fetch(locations)
        for hit in hits:
            hit.get("_source", {}).pop(ROOT, None)
        found = {Location.of(hit): hit for hit in hits}
        return [found[location] for location in locations if location in found]

    def _scoped(self, search: dict[str, Any]) -> dict[str, Any]:
        if "*" not in self.name:
            return self._target.scoped(search)
        # Limit a pattern to its original indices, since it may also match those that this run
        # creates.
        members = {"terms": {"_index": [member.index for member in self._target.members]}}
        return {**search, "query": {"bool": {"filter": [members, search.get("query", members)]}}}


def _unsupported(what: str, error: ClusterError) -> ClusterError:
    message = (
        f"a reindex must {what}, which this cluster does not offer, so nothing was changed; "
        f"index the original documents under a new name instead. {error}"
    )
    return ClusterError(message, error.status, error.kind)
