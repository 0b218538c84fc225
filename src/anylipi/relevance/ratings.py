"""Saves one rating at a time to a CSV file, which people may also edit by hand."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from anylipi.errors import InputError
from anylipi.files import Place, write_atomically
from anylipi.files.damage import find_damage
from anylipi.files.decoding import BYTE_ORDER_MARK
from anylipi.files.formats import File, Format, require_valid_rows
from anylipi.files.headers import look_ahead
from anylipi.files.records import Row
from anylipi.files.spreadsheets import unguard, write_rows
from anylipi.relevance.formats.entries import parse_rating
from anylipi.relevance.formats.tables import JudgmentColumns, find_columns, is_trec
from anylipi.relevance.judgments import HEADER, check_length, rating_text

# Seconds to wait for another writer of the same file.
_LOCK_TIMEOUT = 30
_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\ufeff]")


def record_rating(path: str | Path, query: str, doc_id: str, rating: float | None) -> None:
    """Set one rating in a CSV of saved queries, or with None remove it.

    The file is created if need be, and keeps its other rows and columns. Threads and processes
    may call this at once.
    """
    query, doc_id = _storable(query, "query"), _storable(doc_id, "document id")
    check_length(query, str(path))
    parse_rating(rating, str(path))
    with _locked(Path(path)):
        rows, delimiter, start = _table(Path(path))
        columns = _columns(rows, path)
        entries = {n: columns.entry(row) for n, row in enumerate(rows) if columns.is_data(row)}
        ours = [n for n, entry in entries.items() if entry.text == query]
        old = [n for n in ours if entries[n].document == doc_id]
        table = [[unguard(cell) for cell in row.cells] for row in rows]
        new = []
        if rating is not None:
            cells = dict(enumerate(table[old[0]] if old else []))
            values = {"text": query, "document": doc_id, "rating": rating_text(rating)}
            cells |= {columns.positions[part]: value for part, value in values.items()}
            width = len(columns.header.cells) if columns.header else len(HEADER)
            new = [[cells.get(column, "") for column in range(width)]]
        # A query's rows stay together, which keeps two people's changes apart in a diff.
        at = old[0] if old else ours[-1] + 1 if ours else len(table)
        table[at:] = new + [cells for n, cells in enumerate(table[at:], at) if n not in old]
        with write_atomically(path) as out:
            unmarked = start.startswith(",".join(HEADER).encode())
            # Excel needs a byte-order mark to read UTF-8, but a file without one stays so.
            out.write("" if unmarked else BYTE_ORDER_MARK)
            write_rows(out, table, delimiter=delimiter, line_end="\r\n" if b"\r" in start else "\n")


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
    """Refuse text that `read_judgments` would refuse, since one bad row spoils the file."""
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
