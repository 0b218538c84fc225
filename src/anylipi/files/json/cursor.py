"""Steps through a JSON text of any size, one value at a time.

The cursor tracks only quotes and brackets, and leaves the parsing of each row to `objects`. So
every row has a line number, and a syntax error inside a row rejects only that row.

ijson and json-stream were tried instead. Both stop for good at the first bad row and report no line
numbers. ijson is twice as fast, but also stops at NaN or a raw tab, and has no size limit.
json-stream is half as fast.
"""

import json
import re
from collections.abc import Iterator

from anylipi.errors import InputError
from anylipi.files.limits import MAX_DOCUMENT_SIZE, MAX_NESTING, TOO_DEEP, TOO_LARGE
from anylipi.files.records import Place
from anylipi.files.text.decoding import BYTE_ORDER_MARK
from anylipi.files.text.streams import CHUNK_SIZE

# A value nested beyond MAX_NESTING is scanned to its end, so that only its row is rejected. Beyond
# this depth the whole file is given up.
_MAX_FOLLOWED_DEPTH = 100 * MAX_NESTING
_STRING = r'"(?:[^"\\]++|\\.)*+"'
_TO_BRACKET = re.compile(rf'(?:[^"\[\]{{}}]++|{_STRING})*+([\[\]{{}}])?', re.DOTALL)
_SCALAR = re.compile(rf'(?:{_STRING}|[^"][^,\]\n]*+)(?=.)', re.DOTALL)
_MEMBER_SCALAR = re.compile(rf'(?:{_STRING}|[^"][^,}}\n]*+)(?=.)', re.DOTALL)
_GAP = re.compile(rf"[\s,\x1a{BYTE_ORDER_MARK}]*+")


class Cursor:
    """A position in a JSON text. Only the current value is held in memory."""

    def __init__(self, chunks: Iterator[str], name: str) -> None:
        self._chunks, self._name = chunks, name
        self._text, self._start, self._line = "", 0, 1
        self._scalar = _SCALAR

    @property
    def place(self) -> Place:
        return Place(self._name, self._line)

    def peek(self) -> str:
        """Move to the next value or closing bracket. Return its first character, or "" if none."""
        while True:
            gap = _GAP.match(self._text, self._start)
            assert gap
            self._move_to(gap.end())
            if self._start < len(self._text) or not self._read_more():
                return self._text[self._start : self._start + 1]

    def elements(self) -> Iterator[str]:
        """Enter an array, and yield each element's first character.

        The caller must consume each element, as with `take` or `skip`, before asking for the next.
        """
        return self._inside("]", _SCALAR)

    def members(self) -> Iterator[str]:
        """Enter an object, and yield each member's name. The caller must consume its value."""
        for first in self._inside("}", _MEMBER_SCALAR):
            place = self.place
            try:
                name = json.loads(self.take(), strict=False) if first == '"' else None
            except json.JSONDecodeError:
                name = None
            if name is not None and not self.peek():
                raise self._cut_short(place)
            if name is None or self.peek() != ":":
                raise InputError(f'{place}: not valid JSON: expected a member, such as "name": 1')
            self._start += 1
            yield name

    def take(self) -> str:
        """Consume the next value, and return its text."""
        return self._consume(keep=True)

    def skip(self) -> None:
        """Move past the next value, which may be an array or object of any size."""
        self._consume(keep=False)

    def _inside(self, closing: str, scalar: re.Pattern[str]) -> Iterator[str]:
        self.peek()
        self._start += 1
        while (first := self.peek()) != closing:
            if not first:
                raise self._cut_short(self.place)
            self._scalar = scalar
            yield first
        self._start += 1
        self._scalar = _SCALAR

    def _consume(self, *, keep: bool) -> str:
        nests = self.peek() in ("{", "[")
        place, depth, scanned = self.place, 0, 0
        while True:
            if nests:
                depth, end = self._follow(depth, self._start + scanned, place)
                if depth == 0:
                    break
                if not keep:
                    self._move_to(end)
                scanned = end - self._start
            elif found := self._scalar.match(self._text, self._start):
                end = found.end()
                break
            if len(self._text) - self._start > MAX_DOCUMENT_SIZE:
                raise InputError(f"{place}: the JSON value is never closed, or {TOO_LARGE}")
            if not self._read_more():
                raise self._cut_short(place)
        value = self._text[self._start : end] if keep else ""
        self._move_to(end)
        return value

    def _follow(self, depth: int, position: int, place: Place) -> tuple[int, int]:
        """Scan until the brackets balance or the buffer ends. Return the depth and position."""
        while found := _TO_BRACKET.match(self._text, position):
            position = found.end()
            if not found[1]:
                break
            depth += 1 if found[1] in "{[" else -1
            if depth == 0:
                break
            if depth > _MAX_FOLLOWED_DEPTH:
                raise InputError(f"{place}: the document {TOO_DEEP}")
        return depth, position

    def _move_to(self, position: int) -> None:
        self._line += self._text.count("\n", self._start, position)
        self._start = position

    def _read_more(self) -> bool:
        """Extend the buffer, and return False at the end of the input.

        A large buffer is doubled, so that a large value is copied only a few times.
        """
        held, pieces, size = len(self._text) - self._start, [], 0
        for chunk in self._chunks:
            pieces.append(chunk)
            size += len(chunk)
            if size and (held < CHUNK_SIZE or size >= min(held, MAX_DOCUMENT_SIZE - held)):
                break
        self._text, self._start = "".join([self._text[self._start :], *pieces]), 0
        return size > 0

    @staticmethod
    def _cut_short(place: Place) -> InputError:
        return InputError(f"{place}: the JSON is cut short, or a quote or bracket is never closed")
