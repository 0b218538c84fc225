"""Reads files of queries."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from anylipi.errors import InputError
from anylipi.files.formats import File, Format, require_valid_rows
from anylipi.files.layouts import first_rows
from anylipi.files.records import Place, Record, Rejected, Row, refuse_rejected
from anylipi.files.tables.delimited import TAB
from anylipi.files.tables.headers import (
    find_named_header,
    fold,
    look_ahead,
    table_records,
    usual_width,
)

# In order of preference, and folded. The Search Relevance Workbench writes `queryText`.
_TEXT_NAMES = ("query", "querytext", "queries", "question", "text")
_ID_NAMES = ("queryid", "qid", "id")
_NAMES = _TEXT_NAMES + _ID_NAMES
_WORKBENCH_SET = "querySetQueries"

_Query = tuple[Place, Any, Any]  # The place, the id or None, and the text.


def read_queries(path: str | Path, *, encoding: str | None = None) -> dict[str, str]:
    """Return a dictionary from each query's id to its text, in file order.

    `path` is a file, or "-" for standard input. `encoding` names a code page that cannot be
    detected. The file may be BEIR's `queries.jsonl`, a Search Relevance Workbench query set, a
    table with a `query` column and an optional `id` column, `id<TAB>text` lines, or one query per
    line.

    A query without an id gets its position, counting from 1. A bad line, a duplicate id or a file
    with no queries raises `InputError`.
    """
    file = File(path, encoding)
    queries: dict[str, str] = {}
    places: dict[str, Place] = {}
    for number, (place, given_id, text) in enumerate(_queries(file), 1):
        query_id = _as_text(number if given_id is None else given_id, "id", place)
        if query_id in places:
            raise InputError(
                f"{place}: duplicate query id {query_id!r}, first used at {places[query_id]}"
            )
        places[query_id] = place
        queries[query_id] = _as_text(text, "text", place)
    if not queries:
        raise InputError(f"{file.name}: the file holds no queries")
    return queries


def _queries(file: File) -> Iterator[_Query]:
    if file.format in (Format.JSON, Format.PARQUET):
        yield from _from_records(file.records(()))
        return
    delimiter = None
    if file.format is Format.TEXT:
        # In a text file a comma is part of the query, unless a header shows that it is a delimiter.
        header = _find_header(first_rows(file.head, file.delimiter()))
        delimiter = None if header and len(header.cells) > 1 else TAB
    for table in file.tables(delimiter):
        head, table = look_ahead(table)
        if _find_header(head):
            yield from _from_records(table_records(table, _NAMES))
        else:
            yield from _from_rows(require_valid_rows(table), usual_width(head))


def _find_header(rows: Sequence[Row]) -> Row | None:
    """Return the header row if it names a query or id column. A line such as "name" is a query."""
    header = find_named_header(rows, _NAMES)
    return header if header and set(map(fold, header.cells)).intersection(_NAMES) else None


def _from_records(records: Iterator[Record | Rejected]) -> Iterator[_Query]:
    for place, data in refuse_rejected(records):
        listed = data.get(_WORKBENCH_SET)
        for entry in listed if isinstance(listed, list) else [data]:
            given = entry if isinstance(entry, dict) else {"query": entry}
            fields = {fold(name): value for name, value in given.items()}
            texts = [fields[name] for name in _TEXT_NAMES if name in fields]
            if not texts:
                raise InputError(
                    f"{place}: expected a field named query, queryText or text, "
                    f"found {', '.join(map(repr, given)) or 'none'}"
                )
            yield (
                place,
                next((fields[name] for name in _ID_NAMES if name in fields), None),
                texts[0],
            )


def _from_rows(rows: Iterator[Row], width: int) -> Iterator[_Query]:
    for place, cells in rows:
        if width > 2 or any(cells[width:]) or len(cells) < width:
            expected = "one query" if width == 1 else "an id and a query"
            raise InputError(
                f"{place}: expected {expected}, found {len(cells)} cell(s); "
                "for other layouts add a header that names the columns id and query"
            )
        yield place, cells[0] if width == 2 else None, cells[width - 1]


def _as_text(value: Any, part: str, place: Place) -> str:
    if isinstance(value, (dict, list, bool)):
        raise InputError(f"{place}: the query's {part} is not text")
    if value is None or not str(value).strip():
        raise InputError(f"{place}: the query's {part} is empty")
    return str(value).strip()
