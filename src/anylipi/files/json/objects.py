"""Parses JSON Lines, JSON arrays and sequences of indented objects, one object at a time."""

import json
import math
import re
from collections.abc import Callable, Iterator
from typing import Any

import orjson

from anylipi.files.json.cursor import Cursor
from anylipi.files.layouts import is_json_lines
from anylipi.files.limits import MAX_DOCUMENT_SIZE, TOO_DEEP, TOO_LARGE
from anylipi.files.records import Place, Record, Rejected
from anylipi.files.text.damage import find_text_damage, may_be_damaged, record_of, writable
from anylipi.files.text.decoding import BYTE_ORDER_MARK, split_lines
from anylipi.files.text.streams import CHUNK_SIZE

_PLAIN_TYPES = frozenset({str, int, bool, type(None)})
_INTEGERS = range(-(2**63), 2**64)
_LONG_NUMBER = re.compile(r"[:,\[]\s*-?[0-9]{19}")
_PADDING = f" \t\n\xa0{BYTE_ORDER_MARK}"

# Converts a parsed row to a document, or raises ValueError.
Reshape = Callable[[Any], Any]


def read_json(text: Iterator[str], head: str, name: str) -> Iterator[Record | Rejected]:
    """Yield a file's objects without unwrapping them. `head`, its start, gives the layout."""
    if is_json_lines(head):
        return _read_lines(split_lines(text), name)
    return _read_values(text, name)


def _read_lines(lines: Iterator[str], name: str) -> Iterator[Record | Rejected]:
    """Yield the object on each line that is not blank."""
    for number, line in enumerate(lines, 1):
        if line.strip(_PADDING):
            yield parse_object(Place(name, number), line)


def _read_values(chunks: Iterator[str], name: str) -> Iterator[Record | Rejected]:
    """Yield the objects of an array, or objects that follow one another over many lines."""
    cursor = Cursor(chunks, name)
    while first := cursor.peek():
        for _ in cursor.elements() if first == "[" else [first]:
            yield parse_object(cursor.place, cursor.take())


def parse_object(place: Place, text: str, reshape: Reshape | None = None) -> Record | Rejected:
    """Parse the JSON text of one row, apply `reshape`, and check the limits and for damage."""
    if len(text) > MAX_DOCUMENT_SIZE:
        return Rejected(place, f"the document {TOO_LARGE}", writable(text[:CHUNK_SIZE]))
    try:
        data = orjson.loads(text)
    except orjson.JSONDecodeError:
        return _parse_leniently(text, place, reshape)
    if type(data) is dict and _PLAIN_TYPES.issuperset(map(type, data.values())):
        # Fast path: a flat document needs only one scan of its text for damage.
        if "\\u" not in text and not may_be_damaged(text):
            return Record(place, data)
    elif _LONG_NUMBER.search(text):
        return _parse_leniently(text, place, reshape)
    return _checked(data, text, place, reshape)


def _parse_leniently(text: str, place: Place, reshape: Reshape | None) -> Record | Rejected:
    """Parse what orjson refuses or rounds but is unambiguous: NaN, raw tabs, very long integers."""
    try:
        data = json.loads(
            text.rstrip(_PADDING + ",").lstrip(_PADDING),
            strict=False,
            parse_constant=lambda _: None,
            parse_int=_integer,
            parse_float=lambda digits: float(digits) if math.isfinite(float(digits)) else digits,
        )
    except RecursionError:
        return Rejected(place, f"the document {TOO_DEEP}", writable(text))
    except json.JSONDecodeError as error:
        where = f"line {place.line + error.lineno - 1}, " if error.lineno > 1 else ""
        reason = f"not valid JSON: {error.msg.removesuffix(' at')} at {where}column {error.colno}"
        if damage := find_text_damage(text):
            reason = f"the text {damage}"
        return Rejected(place, reason, writable(text))
    return _checked(data, text, place, reshape)


def _integer(digits: str) -> int | str:
    """Return an int, or the digits as text if the number does not fit in 64 bits."""
    return int(digits) if len(digits) <= 20 and int(digits) in _INTEGERS else digits


def _checked(data: Any, text: str, place: Place, reshape: Reshape | None) -> Record | Rejected:
    try:
        data = reshape(data) if reshape else data
    except ValueError as error:
        return Rejected(place, str(error), writable(text))
    if not isinstance(data, dict):
        return Rejected(place, 'not a JSON object, such as {"text": "..."}', writable(text))
    item = record_of(place, data, text)
    # Escaping copies the text, so do it only for a rejected row.
    return item._replace(raw=writable(text)) if type(item) is Rejected else item
