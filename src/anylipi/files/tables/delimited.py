"""Parses CSV, TSV and other delimited text.

The csv module is not used. After one stray quote it silently merges the following rows into one
cell, and it cannot tell a quoted cell from a cell whose text is a quotation.
"""

import re
from collections import deque
from collections.abc import Iterator

from anylipi.files.limits import MAX_DOCUMENT_SIZE, TOO_LARGE
from anylipi.files.records import Place, Rejected, Row
from anylipi.files.text.damage import writable
from anylipi.files.text.decoding import BYTE_ORDER_MARK
from anylipi.files.text.streams import CHUNK_SIZE

TAB = "\t"
DECLARATION = re.compile(r'\s*"?sep=(.)"?[,;\t ]*$', re.IGNORECASE | re.MULTILINE)
_CODE_FENCE = re.compile(r"```\w*\s*")  # Around a table copied from a chat or a web page.
_OPENING = re.compile(' *"')
_QUOTED_TEXT = re.compile('(?:[^"]++|"")*+')
_NEEDS_QUOTES = re.compile('[",;\t\n]')


def read_delimited(
    lines: Iterator[str], name: str, delimiter: str, keep_empty: bool = False
) -> Iterator[Row | Rejected]:
    """Yield the non-empty rows, with each cell stripped of surrounding spaces.

    With `keep_empty`, also yield rows of explicit empty cells, such as `""` or `,,`.
    """
    splitter = _Splitter(lines, delimiter)
    started = False
    while numbered := splitter.next_line():
        place, line = Place(name, numbered[0]), numbered[1].lstrip(BYTE_ORDER_MARK)
        if len(line) > MAX_DOCUMENT_SIZE:
            yield Rejected(place, f"the row {TOO_LARGE}", writable(line[:CHUNK_SIZE]))
        elif _CODE_FENCE.fullmatch(line) or (not started and DECLARATION.match(line)):
            continue
        elif (cells := splitter.split(line)) is None:
            yield Rejected(
                place, 'a cell opens with a quote (") that is never closed', writable(line)
            )
        elif any(cells := [cell.strip() for cell in cells]):
            started = True
            yield Row(place, cells)
        elif keep_empty and started and line.strip(" "):
            yield Row(place, cells)


class _Splitter:
    """Splits lines into cells, and reads further lines when a quoted cell has a line break."""

    def __init__(self, lines: Iterator[str], delimiter: str) -> None:
        self._lines = enumerate(lines, 1)
        self._unread: deque[tuple[int, str]] = deque()
        self._delimiter = delimiter
        self._closing = re.compile(f'" *?(?={re.escape(delimiter)}|\\Z)')
        # Most TSV files use no quoting, so a "quoted phrase" in one keeps its quotes, unless the
        # first row shows that the file quotes every cell.
        self._uses_quoting = delimiter != TAB
        self._first = True

    def next_line(self) -> tuple[int, str] | None:
        return self._unread.popleft() if self._unread else next(self._lines, None)

    def split(self, line: str) -> list[str] | None:
        """Return the cells of the row that starts with this line, or None for an unclosed quote."""
        if self._first and self._delimiter in line:
            self._first = False
            self._uses_quoting |= line.startswith('"') and f'"{TAB}"' in line
        if '"' not in line:
            return line.split(self._delimiter)
        cells: list[str] = []
        start = 0
        while start <= len(line):
            if opening := _OPENING.match(line, start):
                end = _quote_end(line, opening.end())
                if end == len(line):
                    if rest := self._rest_of_cell(line[opening.end() :]):
                        line += rest
                        end = _quote_end(line, end)
                    elif self._delimiter != TAB:
                        return None
                text = line[opening.end() : end]
                closing = self._closing.match(line, end)
                if closing and (self._uses_quoting or _NEEDS_QUOTES.search(text)):
                    cells.append(text.replace('""', '"'))
                    start = closing.end() + 1
                    continue
            end = line.find(self._delimiter, start)
            end = len(line) if end < 0 else end
            cells.append(line[start:end])
            start = end + 1
        return cells

    def _rest_of_cell(self, start: str) -> str:
        """Consume and return the lines that finish an open quoted cell, or "" if none closes it."""
        taken: list[tuple[int, str]] = []
        size, inside = len(start), start
        # In TSV with no quoting, a tab between two quotes means that they are in different cells.
        while size <= MAX_DOCUMENT_SIZE and (self._uses_quoting or TAB not in inside):
            if not (numbered := self.next_line()):
                break
            taken.append(numbered)
            line = numbered[1]
            size += len(line) + 1
            inside = line[: _quote_end(line, 0)]
            if len(inside) < len(line):
                closed = self._closing.match(line, len(inside))
                if closed and (self._uses_quoting or TAB not in inside):
                    return "".join(f"\n{line}" for _, line in taken)
                break
        self._unread.extendleft(reversed(taken))
        return ""


def _quote_end(text: str, start: int) -> int:
    """Return the position of the next quote that is not doubled, or the length of the text."""
    found = _QUOTED_TEXT.match(text, start)
    assert found
    return found.end()
