"""Reads files of word pairs, for comparison or training."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from anylipi.errors import InputError
from anylipi.files.formats import File, Format, require_valid_rows
from anylipi.files.records import Place, Row
from anylipi.files.tables.headers import fold, look_ahead

# A row is a header if it starts with two different names from this list, or its third cell is
# "label". Any other row could be a real pair.
_COLUMN_NAME = re.compile(
    "(?:word|term|name|text|spelling|column|col)[12ab]?"
    "|(?:native|indic|latin|roman|romani[sz]ed|english|source|target|first|second|left|right)"
    "(?:word|script|spelling|text)?"
    "|romani[sz]ation|transliteration|variant|query|src|tgt"
    "|assamese|bengali|gujarati|hindi|kannada|malayalam|marathi|odia|punjabi|tamil|telugu|urdu"
)


def read_pairs(
    path: str | Path, *, encoding: str | None = None
) -> Iterator[tuple[Place, str, str]]:
    """Yield `(place, first, second)` from the first two cells of each row of a table.

    `path` is a file, or "-" for standard input. `encoding` names a code page that cannot be
    detected. A recognized header, such as `native,latin`, is skipped along with any title above it.
    A row that is damaged or lacks either word raises `InputError`.
    """
    file = File(path, encoding)
    for table in file.tables():
        head, table = look_ahead(table)
        named = file.format in (Format.JSON, Format.PARQUET)
        header = head[0] if head and named else _find_header(head)
        # A table may start in any column. Without a header, assume the first.
        margin = header.cells.index(next(filter(None, header.cells))) if header else 0
        for row in require_valid_rows(table):
            if header:
                header = None if row is header else header
                continue
            words = row.cells[margin : margin + 2]
            if len(words) < 2:
                raise InputError(f"{row.place}: expected two words separated by a tab, found one")
            if not all(words):
                raise InputError(
                    f"{row.place}: the {'second' if words[0] else 'first'} word is empty"
                )
            yield row.place, words[0], words[1]


def _find_header(rows: Sequence[Row]) -> Row | None:
    for row in rows:
        names = [fold(cell) for cell in row.cells if cell]
        if len(names) > 1:
            named = names[0] != names[1] and all(map(_COLUMN_NAME.fullmatch, names[:2]))
            return row if named or names[2:3] == ["label"] else None
    return None
