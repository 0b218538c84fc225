"""Saved queries: what people search for, and how well each document answers."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock, Timeout

from anylipi.errors import InputError
from anylipi.files import Place, read_queries, write_atomically
from anylipi.files.damage import find_damage
from anylipi.files.decoding import BYTE_ORDER_MARK
from anylipi.files.formats import File, Format, checked_rows
from anylipi.files.headers import look_ahead
from anylipi.files.records import Row
from anylipi.relevance.entries import Entry, find_columns, is_trec, parse_rating, read_entries
from anylipi.relevance.runs import one_word
from anylipi.relevance.spreadsheets import unguard, write_rows
from anylipi.search.syntax import check_query

HEADER = ("query", "docid", "rating")
# Seconds to wait for another writer of the same file.
_PATIENCE = 30
_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\ufeff]")


class SavedQuery(NamedTuple):
    """`id` is the text itself where the format has no ids. A rating of None is yet to be given."""

    id: str
    text: str
    documents: Mapping[str, float | None]

    @property
    def ratings(self) -> dict[str, float]:
        """The documents that have a rating."""
        return {name: rating for name, rating in self.documents.items() if rating is not None}


@dataclass(frozen=True)
class Judgments:
    """Saved queries in their file's order. Two ids may have the same text."""

    queries: tuple[SavedQuery, ...]

    @property
    def ratings(self) -> dict[str, dict[str, float]]:
        """Each document's rating by its id, for each query's text."""
        merged: dict[str, dict[str, float]] = {}
        for query in self.queries:
            merged.setdefault(query.text, {}).update(query.ratings)
        return merged

    @property
    def ids(self) -> dict[str, str]:
        """Each query's text by its id."""
        return {query.id: query.text for query in self.queries}


def read_judgments(path: str | Path, queries: str | Path | None = None) -> Judgments:
    """Read `query,docid,rating` in any table, BEIR, TREC, Workbench JSON or a `_rank_eval` request.

    `queries` is the file of query texts, for a format that names queries only by id.
    """
    texts = read_queries(queries) if queries is not None else {}
    by_id = {one_word(key): key for key in texts}
    by_text = {text: key for key, text in reversed(texts.items())}

    def identify(entry: Entry) -> tuple[str, str]:
        if entry.text in by_text and not entry.id:
            return by_text[entry.text], entry.text
        # A table with no header does not say whether its first column is ids or texts.
        if (key := by_id.get(one_word(entry.id or entry.text))) is not None:
            return key, texts[key]
        if entry.text:
            return entry.id or entry.text, entry.text
        advice = f"{queries} lacks it" if texts else "give the file of queries too (--queries)"
        raise InputError(f"{entry.place}: the query {entry.id!r} is only an id, and {advice}")

    found: dict[str, tuple[str, dict[str, float | None]]] = {}
    rated_at: dict[tuple[str, str], str] = {}
    for entry in read_entries(File(path, None)):
        key, text = identify(entry)
        _check_length(text, entry.place)
        first_text, documents = found.setdefault(key, (text, {}))
        if text != first_text:
            raise InputError(f"{entry.place}: the id {key!r} already stands for {first_text!r}")
        earlier = documents.setdefault(entry.document, None) if entry.document else None
        if entry.rating is None:
            continue
        if earlier not in (None, entry.rating):
            raise InputError(
                f"{entry.place}: {entry.document!r} is rated {entry.rating:g} for {text!r}, but "
                f"{earlier:g} at {rated_at[key, entry.document]}; keep one"
            )
        documents[entry.document], rated_at[key, entry.document] = entry.rating, entry.place
    return Judgments(tuple(SavedQuery(key, *rest) for key, rest in found.items()))


def record_rating(path: str | Path, query: str, doc_id: str, rating: float | None) -> None:
    """Set one rating in a CSV of saved queries, or with None remove it.

    The file is created if need be, and keeps its other rows and columns. Threads and processes
    may call this at once.
    """
    query, doc_id = _storable(query, "query"), _storable(doc_id, "document id")
    _check_length(query, str(path))
    parse_rating(rating, str(path))
    with _locked(Path(path)):
        rows, delimiter, start = _table(Path(path))
        columns = find_columns(look_ahead(iter(rows))[0])
        if "text" not in columns.places or "id" in columns.places:
            raise _not_editable(path)
        entries = {n: columns.entry(row) for n, row in enumerate(rows) if columns.is_data(row)}
        ours = [n for n, entry in entries.items() if entry.text == query]
        old = [n for n in ours if entries[n].document == doc_id]
        table = [[unguard(cell) for cell in row.cells] for row in rows]
        new = []
        if rating is not None:
            cells = dict(enumerate(table[old[0]] if old else []))
            values = {"text": query, "document": doc_id, "rating": rating_text(rating)}
            cells |= {columns.places[part]: value for part, value in values.items()}
            width = len(columns.header.cells) if columns.header else len(HEADER)
            new = [[cells.get(column, "") for column in range(width)]]
        # A query's rows stay together, which keeps two people's changes apart in a diff.
        at = old[0] if old else ours[-1] + 1 if ours else len(table)
        table[at:] = new + [cells for n, cells in enumerate(table[at:], at) if n not in old]
        with write_atomically(path) as out:
            unmarked = start.startswith(",".join(HEADER).encode())
            # Without the mark Excel misreads UTF-8, but a file that has none is left so.
            out.write("" if unmarked else BYTE_ORDER_MARK)
            write_rows(out, table, delimiter=delimiter, line_end="\r\n" if b"\r" in start else "\n")


def rating_text(rating: float) -> str:
    """Return a rating with all its digits, and a whole one with no decimal point."""
    return repr(float(rating)).removesuffix(".0")


def _check_length(text: str, place: str) -> None:
    try:
        check_query(text)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _storable(text: str, part: str) -> str:
    """Refuse what the reader would, since one such row makes the whole file unreadable."""
    text = text.strip()
    if not text or _CONTROLS.search(text) or find_damage([text]):
        flaw = "has control characters or damaged text" if text else "is empty"
        raise InputError(f"the {part} {flaw}, so its rating cannot be saved")
    return text


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    # The file itself is replaced by each write, so it cannot carry the lock.
    target = path.resolve()
    if not target.parent.is_dir():
        raise InputError(f"{path}: cannot be written: there is no such folder")
    lock = FileLock(target.with_name(f".{target.name}.lock"), timeout=_PATIENCE)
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
    """The rows of a file, its delimiter and its first line as stored."""
    rows, delimiter, start = [], ",", b""
    if path.exists():
        file = File(path, None)
        with path.open("rb") as stored:
            start = stored.readline()
        packed = start.startswith(b"\x1f\x8b")
        if file.format not in (Format.DELIMITED, Format.TEXT) or is_trec(file) or packed:
            raise _not_editable(path)
        delimiter = file.delimiter()
        rows = [row for table in file.tables() for row in checked_rows(table)]
    return rows or [Row(Place(str(path), 1), list(HEADER))], delimiter, start


def _not_editable(path: str | Path) -> InputError:
    return InputError(
        f"{path}: ratings are saved only to a CSV of query,docid,rating; "
        "`anylipi judgments` converts this file to one"
    )
