"""Saves one rating at a time to a CSV file, which people may also edit by hand."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock, Timeout

from anylipi.errors import InputError
from anylipi.files import Place, write_atomically
from anylipi.files.formats import File, Format, require_valid_rows
from anylipi.files.records import Row
from anylipi.files.tables.headers import look_ahead
from anylipi.files.tables.writing import unguard, write_rows
from anylipi.files.text.decoding import BYTE_ORDER_MARK
from anylipi.relevance.formats.entries import parse_rating
from anylipi.relevance.formats.tables import JudgmentColumns, find_columns, is_trec
from anylipi.relevance.judgments import (
    HEADER,
    NOTHING,
    OPTIONS_COLUMN,
    check_length,
    find_flaw,
    rating_text,
    read_judgments,
)
from anylipi.relevance.options import query_key

# Seconds to wait for another writer of the same file.
_LOCK_TIMEOUT = 30


class PageRatings(NamedTuple):
    """What a page of hits shows: each document's rating, and whether it should be empty."""

    documents: dict[str, float]
    should_be_empty: bool


def ratings_for(path: Path, query: str, options: str = "") -> PageRatings:
    """Return the ratings of a query, in any case, under these options or else under any others."""
    saved = read_judgments(path).queries if path.exists() and path.stat().st_size else ()
    alike = [each for each in saved if query_key(each.text) == query_key(query)]
    alike.sort(key=lambda each: each.options == options)
    return PageRatings(
        {name: rating for each in alike for name, rating in each.ratings.items()},
        any(NOTHING in each.documents for each in alike if each.options == options),
    )


def record_rating(
    path: str | Path,
    query: str,
    doc_id: str,
    rating: float | None,
    options: str = "",
    shown: Collection[str] = (),
) -> None:
    """Set one rating in a CSV of saved queries, or with None remove it.

    It is saved under the search's `options`. A document has one rating for a query, so it changes
    under any other options too. The `shown` documents that were rated under other options get their
    rating under these as well, so that the file has all that the person saw.

    The file is created if need be, and keeps its other rows and columns. Threads and processes
    may call this at once.
    """
    query = _storable(query, "query")
    doc_id = doc_id if doc_id == NOTHING and not rating else _storable(doc_id, "document id")
    check_length(query, str(path))
    parse_rating(rating, str(path))
    options = options and _storable(options, "filter")
    with _locked(Path(path)):
        rows, delimiter, start = _table(Path(path))
        table = _Table(rows, _columns(rows, path), query, options)
        ratings = {} if rating is None else table.rated_elsewhere(shown)
        ratings.pop(doc_id, None)
        for name, earlier in ratings.items():
            table.add(name, earlier)
        table.set(doc_id, rating)
        if doc_id != NOTHING and any(each and each > 0 for each in (rating, *ratings.values())):
            table.set(NOTHING, None)
        elif doc_id == NOTHING and rating == 0 and (table.has_relevant or any(ratings.values())):
            raise InputError("a document is rated above 0 for this search, so it should find that")
        with write_atomically(path) as out:
            unmarked = start.startswith(",".join(HEADER).encode())
            # Excel needs a byte-order mark to read UTF-8, but a file without one stays so.
            out.write("" if unmarked else BYTE_ORDER_MARK)
            line_end = "\r\n" if b"\r" in start else "\n"
            write_rows(out, table.rows(), delimiter=delimiter, line_end=line_end)


class _Table:
    """A file's rows, while the ratings of one search are edited."""

    def __init__(self, rows: list[Row], columns: JudgmentColumns, query: str, options: str) -> None:
        entries = {n: columns.entry(row) for n, row in enumerate(rows) if columns.is_data(row)}
        key = query_key(query)
        self._alike = {n: entry for n, entry in entries.items() if query_key(entry.text) == key}
        self._own = [n for n, entry in self._alike.items() if entry.options == options]
        self.has_relevant = any((self._alike[n].rating or 0) > 0 for n in self._own)
        self._cells = [[unguard(cell) for cell in row.cells] for row in rows]
        self._positions, self._added = dict(columns.positions), list[list[str]]()
        self._width = len(columns.header.cells) if columns.header else len(HEADER)
        # The rows of one search must agree on its text.
        text = self._alike[self._own[0]].text if self._own else query
        self._search = {"text": text, **({"options": options} if options else {})}
        self._header: list[list[str]] = []
        if options and "options" not in self._positions:
            self._positions["options"] = self._width
            self._width += 1
            if not columns.header:
                self._header = [[*HEADER, OPTIONS_COLUMN]]
            for number, row in enumerate(rows):
                if columns.header and row.cells == columns.header.cells:
                    self._cells[number].append(OPTIONS_COLUMN)
                elif number in entries:
                    self._cells[number] = self._row(self._cells[number], {})

    def rated_elsewhere(self, names: Collection[str]) -> dict[str, float]:
        """Return the ratings of those documents that have one only under other options."""
        rated = {n: entry for n, entry in self._alike.items() if entry.rating is not None}
        own = {NOTHING, *(rated[n].document for n in self._own if n in rated)}
        wanted = set(names) - own
        return {x.document: x.rating or 0 for x in rated.values() if x.document in wanted}

    def set(self, name: str, rating: float | None) -> None:
        """Set or remove a document's rating, or for `NOTHING` that of this search alone."""
        rows = self._own if name == NOTHING else self._alike
        old = [n for n in rows if self._alike[n].document == name]
        value = {"rating": "" if rating is None else rating_text(rating)}
        for number in old:
            self._cells[number] = [] if rating is None else self._row(self._cells[number], value)
        if rating is not None and not set(old) & set(self._own):
            self.add(name, rating)

    def add(self, name: str, rating: float) -> None:
        """Add a row to this search."""
        values = {"document": name, "rating": rating_text(rating)}
        self._added.append(self._row([], self._search | values))

    def rows(self) -> list[list[str]]:
        """Return the rows. A query's stay together, which keeps two people's changes apart."""
        at = max(self._own or self._alike, default=len(self._cells)) + 1
        rows = [*self._header, *self._cells[:at], *self._added, *self._cells[at:]]
        return [row for row in rows if row]

    def _row(self, old: list[str], values: Mapping[str, str]) -> list[str]:
        cells = dict(enumerate(old)) | {self._positions[part]: x for part, x in values.items()}
        return [cells.get(column, "") for column in range(self._width)]


def check_editable(path: str | Path) -> None:
    """Raise now if `record_rating` could not edit this file. The file is not changed."""
    with _locked(Path(path)):
        _columns(_table(Path(path))[0], path)


def _columns(rows: list[Row], path: str | Path) -> JudgmentColumns:
    columns = find_columns(look_ahead(iter(rows))[0])
    if "text" not in columns.positions or "id" in columns.positions:
        raise _not_editable(path)
    return columns


def _storable(text: str, part: str) -> str:
    if flaw := find_flaw(text := text.strip()):
        raise InputError(f"the {part} {flaw}, so its rating cannot be saved")
    return text


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    # The file itself is replaced by each write, so it cannot carry the lock.
    target = path.resolve()
    if not target.parent.is_dir():
        raise InputError(f"{path}: cannot be written: there is no such folder")
    lock = FileLock(target.with_name(f".{target.name}.lock"), timeout=_LOCK_TIMEOUT)
    try:
        lock.acquire()
    except Timeout:
        raise InputError(f"{path}: another program has been writing it for too long") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from error
    try:
        yield
    finally:
        lock.release()


def _table(path: Path) -> tuple[list[Row], str, bytes]:
    """Return a file's rows, its delimiter and the bytes of its first line."""
    rows, delimiter, start = [], ",", b""
    if path.exists():
        file = File(path, None)
        with path.open("rb") as stored:
            start = stored.readline()
        packed = start.startswith(b"\x1f\x8b")
        if file.format not in (Format.DELIMITED, Format.TEXT) or is_trec(file) or packed:
            raise _not_editable(path)
        delimiter = file.delimiter()
        rows = [row for table in file.tables() for row in require_valid_rows(table)]
    return rows or [Row(Place(str(path), 1), list(HEADER))], delimiter, start


def _not_editable(path: str | Path) -> InputError:
    return InputError(
        f"{path}: ratings are saved only to a CSV of query,docid,rating; "
        "`anylipi judgments` converts this file to one"
    )
