"""JSON Lines, JSON arrays and indented objects, one object at a time."""

import json
import math
import re
from collections.abc import Iterator
from typing import Any

import orjson

from anylipi.errors import InputError
from anylipi.files.damage import find_damage, find_text_damage, may_be_damaged, writable
from anylipi.files.decoding import BYTE_ORDER_MARK
from anylipi.files.limits import MAX_DOCUMENT_SIZE, MAX_NESTING, TOO_DEEP, TOO_LARGE, find_excess
from anylipi.files.records import Place, Record, Rejected
from anylipi.files.streams import CHUNK_SIZE

_PLAIN_TYPES = frozenset({str, int, bool, type(None)})
_INTEGERS = range(-(2**63), 2**64)
_LONG_NUMBER = re.compile(r"[:,\[]\s*-?[0-9]{19}")
_PADDING = f" \t\n\xa0{BYTE_ORDER_MARK}"

# An object that is only somewhat too deep is followed to its end, so that the next can be read.
_MAX_FOLLOWED_DEPTH = 100 * MAX_NESTING
_STRING = r'"(?:[^"\\]++|\\.)*+"'
_TO_BRACKET = re.compile(rf'(?:[^"\[\]{{}}]++|{_STRING})*+([\[\]{{}}])', re.DOTALL)
_SCALAR = re.compile(rf'(?:{_STRING}|[^"][^,\]\n]*+)(?=.)', re.DOTALL)
_GAP = re.compile(rf"[\s,\x1a{BYTE_ORDER_MARK}]*+")


def read_json_lines(lines: Iterator[str], name: str) -> Iterator[Record | Rejected]:
    """Yield the object on each line that is not blank."""
    for number, line in enumerate(lines, 1):
        if line.strip(_PADDING):
            yield _parse(line, Place(name, number))


def read_json_values(chunks: Iterator[str], name: str) -> Iterator[Record | Rejected]:
    """Yield the objects of an array, or objects that follow one another over many lines.

    Only the brackets are followed here. That finds each object's line, and lets a mistake inside
    one object cost that object alone, which a streaming parser cannot do.
    """
    text, start, line, in_array = "", 0, 1, False
    while True:
        gap = _GAP.match(text, start)
        assert gap
        line += gap[0].count("\n")
        start = gap.end()
        place = Place(name, line)
        if text.startswith("]" if in_array else "[", start):
            in_array = not in_array
            start += 1
        elif end := _value_end(text, start, place):
            yield _parse(text[start:end], place)
            line += text.count("\n", start, end)
            start = end
        elif len(text) - start > MAX_DOCUMENT_SIZE:
            raise InputError(f"{place}: the JSON value is never closed, or {TOO_LARGE}")
        elif more := _read_more(chunks, len(text) - start):
            text, start = text[start:] + more, 0
        elif in_array or start < len(text):
            raise InputError(
                f"{place}: the JSON is cut short, or a quote or bracket is never closed"
            )
        else:
            return


def _read_more(chunks: Iterator[str], held: int) -> str:
    """Read as much again as is held, so that a large value is scanned only a few times."""
    pieces, size = [], 0
    for chunk in chunks:
        pieces.append(chunk)
        size += len(chunk)
        if size and (held < CHUNK_SIZE or size >= min(held, MAX_DOCUMENT_SIZE - held)):
            break
    return "".join(pieces)


def _value_end(text: str, start: int, place: Place) -> int | None:
    if not text.startswith(("{", "["), start):
        scalar = _SCALAR.match(text, start)
        return scalar.end() if scalar else None
    depth = 0
    while found := _TO_BRACKET.match(text, start):
        depth += 1 if found[1] in "{[" else -1
        start = found.end()
        if depth == 0:
            return start
        if depth > _MAX_FOLLOWED_DEPTH:
            raise InputError(f"{place}: the document {TOO_DEEP}")
    return None


def _parse(text: str, place: Place) -> Record | Rejected:
    if len(text) > MAX_DOCUMENT_SIZE:
        return Rejected(place, f"the document {TOO_LARGE}", writable(text[:CHUNK_SIZE]))
    try:
        data = orjson.loads(text)
    except orjson.JSONDecodeError:
        return _parse_leniently(text, place)
    if type(data) is dict and _PLAIN_TYPES.issuperset(map(type, data.values())):
        # The usual document is flat and sound, and is done after one look at its text.
        if "\\u" not in text and not may_be_damaged(text):
            return Record(place, data)
    elif _LONG_NUMBER.search(text):
        return _parse_leniently(text, place)
    return _checked(data, text, place)


def _parse_leniently(text: str, place: Place) -> Record | Rejected:
    """Take what orjson refuses or rounds, but whose meaning is plain: NaN, raw tabs, long ids."""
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
    return _checked(data, text, place)


def _integer(digits: str) -> int | str:
    """Keep every digit of a number too long for 64 bits, as text."""
    return int(digits) if len(digits) <= 20 and int(digits) in _INTEGERS else digits


def _checked(data: Any, text: str, place: Place) -> Record | Rejected:
    if not isinstance(data, dict):
        return Rejected(place, 'not a JSON object, such as {"text": "..."}', writable(text))
    if reason := find_excess(data) or find_damage(data):
        return Rejected(place, reason, writable(text))
    return Record(place, data)
