"""Bringing one index level with another that may be changing, through the writer.

Each pass lists the source's ids and versions, copies what is new or changed since the last, and
deletes what is gone. It needs no script and no `_reindex` on the cluster, and no write access to
the source.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NoReturn

from anylipi.cluster import Cluster, codec, path
from anylipi.errors import ClusterError, InputError
from anylipi.files import Place, Record, Rejected
from anylipi.ingest_pipeline import edits, writer
from anylipi.ingest_pipeline.documents import Document
from anylipi.ingest_pipeline.survey import FieldWatch
from anylipi.mappings.description import Description
from anylipi.terminal import progress

_PAGE, _KEEP_ALIVE = 2000, "15m"
_LISTING = "_scroll_id,hits.total.value,hits.hits._id,hits.hits._routing,hits.hits._seq_no"
# Documents are fetched a few at first, and then as many as make up about this many bytes.
_FIRST_FETCH, _FETCHED_BYTES = 4, 2_000_000
# A listing is lost with the node that holds it. The next one goes on from what was copied.
_LISTINGS = 3


class Copy:
    """What was copied is noted in a temporary file, so that memory stays flat."""

    def __init__(self, cluster: Cluster, source: str, target: Description, watch: FieldWatch):
        self._cluster, self._source, self._target, self._watch = cluster, source, target, watch
        self._pass, self._listed_all, self._at_once = 0, False, _FIRST_FETCH
        self._copied = sqlite3.connect("")
        self._copied.executescript(
            "PRAGMA cache_size = -32000;"
            "CREATE TABLE copied (id, routing, version, pass, PRIMARY KEY (id, routing))"
            "WITHOUT ROWID;"
        )

    def catch_up(self) -> int:
        """Make one pass, and return how many documents it wrote or deleted."""
        changed = 0
        for _ in range(_LISTINGS):
            self._pass += 1
            changed += writer.write(self._cluster, self._target, self._changed(), _refuse)
            if self._listed_all:
                return changed + self._delete_the_gone()
        raise ClusterError(f"the cluster could not list all the documents of {self._source!r}")

    def count(self) -> int:
        """Return how many documents the source had in the last pass."""
        return int(self._copied.execute("SELECT count(*) FROM copied").fetchone()[0])

    def close(self) -> None:
        """Delete the temporary file."""
        self._copied.close()

    def _changed(self) -> Iterator[Document]:
        unchanged = "UPDATE copied SET pass = ? WHERE id = ? AND routing = ? AND version = ?"
        for page in self._pages():
            stale = [
                _address(hit["_id"], hit.get("_routing"))
                for hit in page
                if not self._copied.execute(unchanged, (self._pass, *_row(hit))).rowcount
            ]
            while stale:
                asked, stale = stale[: self._at_once], stale[self._at_once :]
                found = edits.fetch(self._cluster, self._source, asked)
                fitting = len(asked) * _FETCHED_BYTES // len(codec.encode(found))
                self._at_once = max(1, min(fitting, 4 * self._at_once, _PAGE))
                yield from map(self._document, found)

    def _document(self, hit: dict[str, Any]) -> Document:
        self._copied.execute("REPLACE INTO copied VALUES (?, ?, ?, ?)", (*_row(hit), self._pass))
        name, source = hit["_id"], hit.get("_source", {})
        self._watch.see(source)
        record = Record(Place(name, 0), source)
        return Document(record, name, source, _address(name, hit.get("_routing")))

    def _pages(self) -> Iterator[list[dict[str, Any]]]:
        """Yield the ids and versions of the source, and note whether they were all of them."""
        self._refresh_source()
        body = {"size": _PAGE, "sort": "_doc", "_source": False, "seq_no_primary_term": True}
        params = {"scroll": _KEEP_ALIVE, "filter_path": f"{_LISTING},hits.hits._primary_term"}
        whole = {**params, "allow_partial_search_results": False}
        answer = self._cluster.request("POST", path(self._source, "_search"), body, whole)
        total, listed = answer["hits"]["total"]["value"], 0
        try:
            with progress("copying" if self._pass == 1 else "checking", "documents", total) as step:
                while page := answer.get("hits", {}).get("hits"):
                    yield page
                    listed += len(page)
                    step(len(page))
                    answer = self._next_page(answer["_scroll_id"], params)
        finally:
            with suppress(ClusterError):
                ended = {"scroll_id": answer.get("_scroll_id", [])}
                self._cluster.request("DELETE", "/_search/scroll", ended, retry=False)
        self._listed_all = listed == total

    def _next_page(self, scroll: str, params: dict[str, str]) -> Any:
        try:
            return self._cluster.request("POST", "/_search/scroll", {"scroll_id": scroll}, params)
        except ClusterError as error:
            if error.status not in (404, 500):
                raise
            return {}

    def _refresh_source(self) -> None:
        try:
            self._cluster.request("POST", path(self._source, "_refresh"))
        except ClusterError as error:
            # Whoever may only read the source copies what its own refreshes have shown.
            if error.status != 403:
                raise

    def _delete_the_gone(self) -> int:
        gone = self._copied.execute("SELECT id, routing FROM copied WHERE pass < ?", (self._pass,))
        for addresses in edits.in_chunks(_address(*row) for row in gone):
            edits.remove(self._cluster, self._target, addresses)
        writer.refresh(self._cluster, self._target)
        return self._copied.execute("DELETE FROM copied WHERE pass < ?", (self._pass,)).rowcount


def _row(hit: dict[str, Any]) -> tuple[str, str, str]:
    return hit["_id"], hit.get("_routing", ""), f"{hit['_primary_term']}:{hit['_seq_no']}"


def _address(name: str, routing: str | None) -> edits.Address:
    return {"_id": name, "routing": routing} if routing else {"_id": name}


def _refuse(rejected: Rejected) -> NoReturn:
    raise InputError(f"the document {rejected.place.file!r} cannot be copied: {rejected.reason}")
