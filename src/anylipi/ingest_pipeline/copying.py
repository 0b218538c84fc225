"""Bringing one index level with a source that may be changing, through the writer.

Each pass lists the source's ids and versions, copies what is new or changed since the last, and
deletes what is gone. It needs no script and no `_reindex` on the cluster, and no write access to
the source.
"""

import sqlite3
from collections.abc import Iterator
from typing import NoReturn

from anylipi.cluster import codec
from anylipi.errors import ClusterError, InputError
from anylipi.files import Place, Record, Rejected
from anylipi.ingest_pipeline import writer
from anylipi.ingest_pipeline.destination import Destination
from anylipi.ingest_pipeline.documents import Document
from anylipi.ingest_pipeline.locations import Hit, Location, in_chunks
from anylipi.ingest_pipeline.sampling import FieldTracker
from anylipi.ingest_pipeline.source_reader import SourceReader

# Documents are fetched a few at first, and then as many as make up about this many bytes.
_FIRST_FETCH, _MOST_FETCHED, _FETCHED_BYTES = 4, 2000, 2_000_000
# A listing is lost with the node that holds it. The next one goes on from what was copied.
_LISTINGS = 3


class Copier:
    """What was copied is noted in a temporary file, so that memory stays flat."""

    def __init__(
        self, source: SourceReader, destination: Destination, tracker: FieldTracker, workers: int
    ):
        self._source, self._destination, self._tracker = source, destination, tracker
        self._pass, self._at_once, self._workers = 0, _FIRST_FETCH, workers
        self._copied = sqlite3.connect("")
        self._copied.executescript(
            "PRAGMA cache_size = -32000;"
            "CREATE TABLE copied (id, routing, origin, version, pass, PRIMARY KEY (id, routing))"
            "WITHOUT ROWID;"
        )

    def catch_up(self) -> int:
        """Make one pass, and return how many documents it wrote or deleted."""
        changed = 0
        for _ in range(_LISTINGS):
            self._pass += 1
            changed += writer.write_documents(
                self._destination, self._changed(), _refuse, workers=self._workers
            )
            if self._source.listed_all:
                return changed + self._delete_the_gone()
        raise ClusterError(f"the cluster could not list all the documents of {self._source.name!r}")

    def count(self) -> int:
        """Return how many documents the source had in the last pass."""
        return int(self._copied.execute("SELECT count(*) FROM copied").fetchone()[0])

    def close(self) -> None:
        """Delete the temporary file."""
        self._copied.close()

    def _changed(self) -> Iterator[Document]:
        unchanged = "UPDATE copied SET pass = ? WHERE (id, routing, origin, version) = (?, ?, ?, ?)"
        for page in self._source.pages("copying" if self._pass == 1 else "checking"):
            stale = [
                Location.of(hit)
                for hit in page
                if not self._copied.execute(unchanged, (self._pass, *_row(hit))).rowcount
            ]
            while stale:
                asked, stale = stale[: self._at_once], stale[self._at_once :]
                found = self._source.fetch(asked)
                fitting = len(asked) * _FETCHED_BYTES // len(codec.encode(found))
                self._at_once = max(1, min(fitting, 4 * self._at_once, _MOST_FETCHED))
                yield from map(self._document, found)

    def _document(self, hit: Hit) -> Document:
        location, source = Location.of(hit), hit.get("_source", {})
        twin = "SELECT origin FROM copied WHERE id = ? AND pass = ? AND origin != ?"
        if row := self._copied.execute(twin, (location.id, self._pass, location.index)).fetchone():
            raise InputError(
                f"both {row[0]!r} and {location.index!r} have a document with the id "
                f"{location.id!r}, and one index cannot keep both; build an index from each, and "
                "search them together"
            )
        self._copied.execute("REPLACE INTO copied VALUES (?, ?, ?, ?, ?)", (*_row(hit), self._pass))
        self._tracker.see(source)
        record = Record(Place(location.id, 0), source)
        return Document(record, location.id, source, location.options())

    def _delete_the_gone(self) -> int:
        gone = self._copied.execute("SELECT id, routing FROM copied WHERE pass < ?", (self._pass,))
        for rows in in_chunks(gone):
            writer.delete_documents(
                self._destination, [(row[0], Location("", *row).options()) for row in rows]
            )
        self._destination.finish()
        return self._copied.execute("DELETE FROM copied WHERE pass < ?", (self._pass,)).rowcount


def _row(hit: Hit) -> tuple[str, str, str, str]:
    version = f"{hit['_primary_term']}:{hit['_seq_no']}"
    return hit["_id"], hit.get("_routing", ""), hit["_index"], version


def _refuse(rejected: Rejected) -> NoReturn:
    raise InputError(f"the document {rejected.place.file!r} cannot be copied: {rejected.reason}")
