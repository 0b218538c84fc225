"""Parses JSON ratings: the Workbench's judgments, a `_rank_eval` request, or an object per row."""

from collections.abc import Iterator, Mapping
from typing import Any

from anylipi.errors import InputError
from anylipi.files.formats import File
from anylipi.files.records import Record, refuse_rejected
from anylipi.files.tables.headers import fold
from anylipi.relevance.formats.entries import Entry, entry_of, log_advice, name_parts

_SEARCHED_BY = ("match", "match_phrase", "multi_match", "query_string", "simple_query_string")


def json_entries(file: File) -> Iterator[Entry]:
    """Yield a file's entries, and stop with an error at the first that is malformed."""
    for record in refuse_rejected(file.records(())):
        yield from _from_record(record)


def _from_record(record: Record) -> Iterator[Entry]:
    data, place = record.data, str(record.place)
    key = next((key for key in ("judgmentRatings", "requests") if key in data), None)
    if key is None:
        parts = _parts(data)
        if not ({"document", "rating"} <= parts.keys() and parts.keys() & {"id", "text"}):
            raise InputError(
                f"{place}: expected judgmentRatings, requests, or query, docid and rating; "
                f"found {', '.join(map(repr, data)) or 'nothing'}{log_advice(list(data))}"
            )
        yield entry_of(place, parts)
        return
    for where, item in _objects(data, key, f"{place}: "):
        if key == "requests":
            text = _text_of(item.get("request")) or _text_of(item.get("params"), inside=True)
            query = {"id": item.get("id"), "text": text}
        else:
            query = {"text": item.get("query")}
        yield entry_of(where, query)
        for inner, rated in _objects(item, "ratings", f"{where}."):
            if not {"document", "rating"} <= (parts := _parts(rated)).keys():
                raise InputError(f"{inner}: expected a document's id and a rating")
            yield entry_of(inner, parts | query)


def _parts(data: Mapping[str, Any]) -> dict[str, Any]:
    values = list(data.values())
    return {part: values[column] for part, column in name_parts(list(data)).items()}


def _objects(data: Mapping[str, Any], key: str, place: str) -> Iterator[tuple[str, dict[str, Any]]]:
    if not isinstance(items := data.get(key), list):
        raise InputError(f"{place}{key} must be a list")
    for number, item in enumerate(items):
        if not isinstance(item, dict):
            raise InputError(f"{place}{key}[{number}] must be an object")
        yield f"{place}{key}[{number}]", item


def _text_of(clause: Any, inside: bool = False) -> str | None:
    """Return a query's text: that of its first full-text clause, or else its `_name`."""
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
