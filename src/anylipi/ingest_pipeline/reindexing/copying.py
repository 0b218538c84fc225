"""Copies a source that may be changing into another index, in repeated passes.

Each pass lists the source's ids and versions, copies what is new or changed since the previous
pass, and deletes what is gone. It needs no scripts, no `_reindex` API, and no write access to the
source.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import suppress
from typing import NoReturn

from anylipi.cluster import codec
from anylipi.errors import ClusterError, InputError
from anylipi.files import Place, Record, Rejected
from anylipi.ingest_pipeline.destination import Destination
from anylipi.ingest_pipeline.inputs.documents import Document
from anylipi.ingest_pipeline.inputs.ids import given_id
from anylipi.ingest_pipeline.inputs.sampling import FieldTracker
from anylipi.ingest_pipeline.stored.locations import Hit, Location, in_chunks
from anylipi.ingest_pipeline.stored.source_reader import SourceReader
from anylipi.ingest_pipeline.writing import writer

# The first fetch asks for a few documents. Later ones grow to about `_FETCHED_BYTES`, which bounds
# memory when documents are large.
_FIRST_FETCH, _MOST_FETCHED, _FETCHED_BYTES = 4, 2000, 2_000_000
# Attempts at one pass. A scroll is lost if its node dies; the next attempt skips what was copied.
_SCROLL_ATTEMPTS = 3


class Copier:
    """Runs the passes. It tracks copied versions in a temporary file, to keep memory bounded.

    `has_other_ids` says whether any document's id differs from the value of the new id field.
    """

    def __init__(
        self, source: SourceReader, destination: Destination, tracker: FieldTracker, workers: int
    ):
        self._source, self._destination, self._tracker = source, destination, tracker
        self._pass, self._fetch_size, self._workers = 0, _FIRST_FETCH, workers
        self.has_other_ids = False
        self._copied = sqlite3.connect("")
        self._copied.executescript(
            "PRAGMA cache_size = -32000;"
            "CREATE TABLE copied (id, routing, origin, version, pass, PRIMARY KEY (id, routing))"
            "WITHOUT ROWID;"
        )

    def catch_up(self) -> int:
        """Run one pass, and return how many documents it wrote or deleted."""
        changed = 0
        for _ in range(_SCROLL_ATTEMPTS):
            self._pass += 1
            changed += writer.write_documents(
                self._destination, self._changed(), _refuse, workers=self._workers
            )
            if self._source.listed_all:
                return changed + self._delete_missing()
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
                asked, stale = stale[: self._fetch_size], stale[self._fetch_size :]
                found = self._source.fetch(asked)
                fitting = len(asked) * _FETCHED_BYTES // len(codec.encode(found))
                self._fetch_size = max(1, min(fitting, 4 * self._fetch_size, _MOST_FETCHED))
                yield from map(self._document, found)

    def _document(self, hit: Hit) -> Document:
        location, source = Location.of(hit), hit.get("_source", {})
        same_id = "SELECT origin FROM copied WHERE id = ? AND pass = ? AND origin != ?"
        if row := self._copied.execute(
            same_id, (location.id, self._pass, location.index)
        ).fetchone():
            raise InputError(
                f"both {row[0]!r} and {location.index!r} have a document with the id "
                f"{location.id!r}, and one index cannot keep both; build an index from each, and "
                "search them together"
            )
        self._copied.execute("REPLACE INTO copied VALUES (?, ?, ?, ?, ?)", (*_row(hit), self._pass))
        self._tracker.see(source)
        if id_field := self._destination.metadata.id_field:
            with suppress(InputError):  # Indexing would reject it, and so add no copy.
                self.has_other_ids |= given_id(source, id_field) != location.id
        record = Record(Place(location.id, 0), source)
        return Document(record, location.id, source, location.options())

    def _delete_missing(self) -> int:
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
