"""Scrolls through all the hits of a search."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

from anylipi.cluster import Cluster, path
from anylipi.errors import ClusterError
from anylipi.ingest_pipeline.stored.locations import Hit
from anylipi.terminal import progress

_KEEP_ALIVE = "15m"


class Scroll:
    """Opens a scroll whose hits have only these `keys`.

    A scroll is lost if its node dies. It then just ends, and `is_complete` stays false.
    """

    def __init__(
        self, cluster: Cluster, name: str, search: Mapping[str, Any], keys: Sequence[str]
    ) -> None:
        parts = ["_scroll_id", "hits.total.value", *(f"hits.hits.{key}" for key in keys)]
        self._cluster, self._params = cluster, {"scroll": _KEEP_ALIVE, "filter_path": parts}
        whole = {**self._params, "allow_partial_search_results": False}
        body = {**search, "sort": "_doc"}
        self._first = cluster.request("POST", path(name, "_search"), body, whole)
        self.is_complete = False

    def pages(self, label: str) -> Iterator[list[Hit]]:
        """Yield the pages of hits, showing progress."""
        answer, total, listed = self._first, self._first["hits"]["total"]["value"], 0
        try:
            with progress(label, "documents", total) as step:
                while page := answer.get("hits", {}).get("hits"):
                    yield page
                    listed += len(page)
                    step(len(page))
                    answer = self._next_page(answer["_scroll_id"])
        finally:
            with suppress(ClusterError):
                ended = {"scroll_id": answer.get("_scroll_id", [])}
                self._cluster.request("DELETE", "/_search/scroll", ended, retry=False)
        self.is_complete = listed == total

    def _next_page(self, scroll: str) -> Any:
        body = {"scroll_id": scroll}
        try:
            return self._cluster.request("POST", "/_search/scroll", body, self._params)
        except ClusterError as error:
            if error.status not in (404, 500):
                raise
            return {}
