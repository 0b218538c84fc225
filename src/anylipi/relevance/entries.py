"""The ratings in a file, one by one, whichever tool wrote it."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from anylipi.errors import InputError
from anylipi.files.decoding import split_lines
from anylipi.files.formats import File, Format, checked_rows
from anylipi.files.headers import fold, look_ahead
from anylipi.files.records import Record, Row, refuse_rejected
from anylipi.relevance.spreadsheets import unguard

# What each column may be called, folded and in order of preference.
_NAMES = {
    "text": ("query", "querytext", "question", "searchterm"),
    "id": ("queryid", "qid", "topic", "topicid"),
    "document": ("docid", "corpusid", "documentid", "docno", "doc", "document", "id"),
    "rating": ("rating", "score", "relevance", "grade", "judgment", "judgement", "label", "rel"),
}
_RATING = re.compile(r"[-+]?(\d+\.?\d*|\.\d+|\d+,\d\d?)([eE][-+]?\d+)?")
# Larger than any scale or click count, and small enough that sums of gains stay finite.
_LARGEST_RATING = 1e12
_TREC_LINE = re.compile(r"\s*[^\s,;]+([ \t])\s*(Q?0|\d[\d.]*)(\1\s*\S+){2}(?P<run>(\s+\S+){2})?\s*")
_SEARCHED_BY = ("match", "match_phrase", "multi_match", "query_string", "simple_query_string")


class Entry(NamedTuple):
    """A query by its id, its text or both; and perhaps a document, perhaps with a rating."""

    place: str
    id: str
    text: str
    document: str
    rating: float | None


class Columns(NamedTuple):
    """Where a table has each part of an entry. `header` is None if it starts with its data."""

    header: Row | None
    places: dict[str, int]

    def entry(self, row: Row) -> Entry:
        """Read a row below the header."""
        width = len(self.header.cells) if self.header else len(self.places)
        if any(row.cells[width:]):
            raise InputError(
                f"{row.place}: the row has {len(row.cells)} cells, not {width}; "
                "put quotes around a query that holds the delimiter"
            )
        cells = row.cells + [""] * width
        parts = {part: unguard(cells[column]) for part, column in self.places.items()}
        return _entry(str(row.place), parts)

    def is_data(self, row: Row) -> bool:
        """Tell a row of data from a title, and from the header, which joined files repeat."""
        header = self.header
        return not header or (row.place.line > header.place.line and row.cells != header.cells)


def read_entries(file: File) -> Iterator[Entry]:
    """Yield a file's entries, and stop with an error at the first that is malformed."""
    if file.format is Format.JSON:
        for record in refuse_rejected(file.records(())):
            yield from _from_json(record)
    elif is_trec(file):
        yield from _from_trec(file)
    else:
        for table in file.tables():
            head, table = look_ahead(table)
            columns = find_columns(head)
            yield from map(columns.entry, filter(columns.is_data, checked_rows(table)))


def is_trec(file: File) -> bool:
    """Say whether the file starts as TREC's judgments do."""
    found = _TREC_LINE.fullmatch(file.head.lstrip().partition("\n")[0])
    if found and found["run"] and found[2] == "Q0":
        raise InputError(f"{file.name}:1: this is a TREC run, which ranks documents but rates none")
    return bool(found and not found["run"] and _RATING.fullmatch(found[3].strip()))


def find_columns(rows: Sequence[Row]) -> Columns:
    """Find the header among a table's first rows. With none, it is `query,docid,rating`."""
    for row in rows:
        places = _named(row.cells)
        if len(places) < 2 or any(map(_RATING.fullmatch, row.cells)):
            continue
        if "text" not in places and "id" not in places:
            missing = "query"
        elif not (missing := next((p for p in ("document", "rating") if p not in places), "")):
            return Columns(row, places)
        raise InputError(
            f"{row.place}: the header has no column for the {missing}; "
            "name the columns query, docid and rating"
        )
    if rows and not (len(rows[0].cells) > 2 and _RATING.fullmatch(rows[0].cells[2])):
        raise InputError(f"{rows[0].place}: expected the header query,docid,rating")
    return Columns(None, {"text": 0, "document": 1, "rating": 2})


def parse_rating(value: Any, place: str) -> float | None:
    """Return a rating given as a number or as text, or None if it is left empty."""
    if value is None or not (text := str(value).strip()):
        return None
    rating = float(text.replace(",", ".")) if _RATING.fullmatch(text) else math.nan
    if not abs(rating) <= _LARGEST_RATING:
        raise InputError(f"{place}: the rating {text!r} is not a number such as 0, 3 or 0.5")
    return rating


def _named(names: Sequence[str]) -> dict[str, int]:
    folded = [fold(name) for name in names]
    found = {part: [name for name in known if name in folded] for part, known in _NAMES.items()}
    return {part: folded.index(there[0]) for part, there in found.items() if there}


def _entry(place: str, parts: Mapping[str, Any]) -> Entry:
    def text(part: str) -> str:
        if isinstance(value := parts.get(part), dict | list | bool):
            raise InputError(f"{place}: the {'query' if part == 'text' else part} is not text")
        return "" if value is None else str(value).strip()

    rating = parse_rating(parts.get("rating"), place)
    entry = Entry(place, text("id"), text("text"), text("document"), rating)
    if not entry.id and not entry.text:
        raise InputError(f"{place}: the query is empty; repeat it on each of its rows")
    if rating is not None and not entry.document:
        raise InputError(f"{place}: there is a rating but no document id")
    return entry


def _from_trec(file: File) -> Iterator[Entry]:
    for number, line in enumerate(split_lines(file.text), 1):
        place, cells = f"{file.name}:{number}", line.split()
        if len(cells) == 4:
            yield _entry(place, {"id": cells[0], "document": cells[2], "rating": cells[3]})
        elif cells:
            raise InputError(
                f"{place}: TREC's judgments have four columns (query 0 document rating), "
                f"and this line has {len(cells)}"
            )


def _from_json(record: Record) -> Iterator[Entry]:
    """The Workbench's judgments, a `_rank_eval` request, or an object for each row."""
    data, place = record.data, str(record.place)
    key = next((key for key in ("judgmentRatings", "requests") if key in data), None)
    if key is None:
        parts = _parts(data)
        if not ({"document", "rating"} <= parts.keys() and parts.keys() & {"id", "text"}):
            raise InputError(
                f"{place}: expected judgmentRatings, requests, or query, docid and rating; "
                f"found {', '.join(map(repr, data)) or 'nothing'}"
            )
        yield _entry(place, parts)
        return
    for where, item in _objects(data, key, f"{place}: "):
        if key == "requests":
            text = _text_of(item.get("request")) or _text_of(item.get("params"), inside=True)
            query = {"id": item.get("id"), "text": text}
        else:
            query = {"text": item.get("query")}
        yield _entry(where, query)
        for inner, rated in _objects(item, "ratings", f"{where}."):
            if not {"document", "rating"} <= (parts := _parts(rated)).keys():
                raise InputError(f"{inner}: expected a document's id and a rating")
            yield _entry(inner, parts | query)


def _parts(data: Mapping[str, Any]) -> dict[str, Any]:
    values = list(data.values())
    return {part: values[column] for part, column in _named(list(data)).items()}


def _objects(data: Mapping[str, Any], key: str, place: str) -> Iterator[tuple[str, dict[str, Any]]]:
    if not isinstance(items := data.get(key), list):
        raise InputError(f"{place}{key} must be a list")
    for number, item in enumerate(items):
        if not isinstance(item, dict):
            raise InputError(f"{place}{key}[{number}] must be an object")
        yield f"{place}{key}[{number}]", item


def _text_of(clause: Any, inside: bool = False) -> str | None:
    """What a search looks for: the text of its first full-text clause, or the name we gave it."""
    if isinstance(clause, list):
        return next(filter(None, map(_text_of, clause)), None)
    if not isinstance(clause, dict):
        return clause if inside and isinstance(clause, str) else None
    if inside:
        named = [value for key, value in clause.items() if fold(key).startswith("query")]
        return _text_of(next(iter(named or clause.values()), None), inside=True)
    found = (
        _text_of(value, key in _SEARCHED_BY)
        for key, value in clause.items()
        if key not in ("filter", "must_not")
    )
    name = clause.get("_name")
    return next(filter(None, found), name if isinstance(name, str) else None)
