"""Reading all of a source: a list of its ids and versions, and then the documents that are wanted.

Both are searches, so an alias's filter holds, and the source may be several indices or a stream.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from anylipi.cluster import Cluster, faults, path
from anylipi.errors import ClusterError
from anylipi.ingest_pipeline.locations import Hit, Location, search_all
from anylipi.mappings.fields import ROOT
from anylipi.mappings.source import has_vectors
from anylipi.storage.targets import Target
from anylipi.terminal import progress

_PAGE, _KEEP_ALIVE = 2000, "15m"
_OF_A_HIT = ("_index", "_id", "_routing", "_seq_no", "_primary_term")
_LISTED = ",".join(["_scroll_id", "hits.total.value", *(f"hits.hits.{key}" for key in _OF_A_HIT)])


class SourceReader:
    """`listed_all` says whether the last listing came to its end."""

    def __init__(self, cluster: Cluster, target: Target) -> None:
        self._cluster, self._target, self.name = cluster, target, target.name
        self._asks_vectors = any(has_vectors(member.mappings) for member in target.members)
        self.listed_all = False

    def refresh(self) -> None:
        """Make all that was written visible, or refuse a cluster that cannot."""
        try:
            self._cluster.request("POST", path(self.name, "_refresh"))
        except ClusterError as error:
            if faults.is_unsupported(error):
                raise _unsupported("refresh an index", error) from None
            # Whoever may only read the source copies what its own refreshes have shown.
            if error.status != 403:
                raise

    def pages(self, label: str) -> Iterator[list[Hit]]:
        """Yield the locations and versions of all the documents."""
        self.refresh()
        body = {"size": _PAGE, "sort": "_doc", "_source": False, "seq_no_primary_term": True}
        params = {"scroll": _KEEP_ALIVE, "filter_path": _LISTED}
        whole = {**params, "allow_partial_search_results": False}
        try:
            answer = self._cluster.request(
                "POST", path(self.name, "_search"), self._of(body), whole
            )
        except ClusterError as error:
            if faults.is_unsupported(error) and (error.status != 400 or "scroll" in str(error)):
                raise _unsupported("scroll through an index", error) from None
            raise
        total, listed = answer["hits"]["total"]["value"], 0
        try:
            with progress(label, "documents", total) as step:
                while page := answer.get("hits", {}).get("hits"):
                    yield page
                    listed += len(page)
                    step(len(page))
                    answer = self._next_page(answer["_scroll_id"], params)
        finally:
            with suppress(ClusterError):
                ended = {"scroll_id": answer.get("_scroll_id", [])}
                self._cluster.request("DELETE", "/_search/scroll", ended, retry=False)
        self.listed_all = listed == total

    def fetch(self, locations: Sequence[Location]) -> list[Hit]:
        """Return those of the documents that still exist, whole, without their derived objects."""
        # A cluster that filters a source puts its fields in another order, so none is excluded.
        source = {"exclude_vectors": False} if self._asks_vectors else True
        search = {"query": {"ids": {"values": [each.id for each in locations]}}, "_source": source}
        try:
            hits = search_all(self._cluster, self.name, self._of(search), len(locations))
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

    def _of(self, search: dict[str, Any]) -> dict[str, Any]:
        if "*" not in self.name:
            return self._target.scoped(search)
        # A pattern may match the indices that this very run makes.
        members = {"terms": {"_index": [member.index for member in self._target.members]}}
        return {**search, "query": {"bool": {"filter": [members, search.get("query", members)]}}}

    def _next_page(self, scroll: str, params: dict[str, str]) -> Any:
        try:
            return self._cluster.request("POST", "/_search/scroll", {"scroll_id": scroll}, params)
        except ClusterError as error:
            if error.status not in (404, 500):
                raise
            return {}


def _unsupported(what: str, error: ClusterError) -> ClusterError:
    message = (
        f"a reindex must {what}, which this cluster does not offer, so nothing was changed; "
        f"index the original documents under a new name instead. {error}"
    )
    return ClusterError(message, error.status, error.kind)
