"""Detects a text file's layout from its start: the kind of JSON, the delimiter, or prose."""

import re
from collections import Counter
from collections.abc import Collection

from anylipi.files.records import Row
from anylipi.files.tables.delimited import DECLARATION, TAB, read_delimited
from anylipi.files.tables.headers import (
    find_named_header,
    fold,
    look_ahead,
    looks_like_names,
    usual_width,
)

_DELIMITERS = (TAB, ",", ";", "|")
# A character that splits a smaller share of the rows is punctuation in a one-column table.
_MIN_SPLIT_SHARE = 1 / 3
# A text file is a table only if this share of the rows below its header fit the header.
_MIN_TABLE_SHARE = 0.8
# With more rows than this above the header, the file is prose that contains a table.
_MAX_TITLE_ROWS = 5

_JSON_START = re.compile(r'\s*+(?:\[\s*+)?\{\s*+"|\s*+\[\s*+\]\s*+\Z')
# An array alone on the first line, with objects below it, is a bad line of JSON Lines.
_ARRAY_START = re.compile(r"\s*+\[(?!.*\][ \t]*\n\s*\{)")
_INDENTED_OBJECT = re.compile(r'\A\s*+\{.*[\[{] *\n|^\{\n[ \t]+"', re.MULTILINE)
_UNFINISHED_FIRST_LINE = re.compile(r"\s*+\{(?!.*\}[ \t,]*$).*\n\s*\S", re.MULTILINE)
_OBJECT_LINE = re.compile(r"^\{.*\}[ \t,]*$", re.MULTILINE)


def starts_as_json(head: str) -> bool:
    return _JSON_START.match(head) is not None


def is_json_lines(head: str) -> bool:
    """Return whether the text has one JSON object per line, even if the first line is broken."""
    if _ARRAY_START.match(head) or _INDENTED_OBJECT.search(head):
        return False
    return not _UNFINISHED_FIRST_LINE.match(head) or _OBJECT_LINE.search(head) is not None


def first_rows(head: str, delimiter: str) -> list[Row]:
    """Return the first rows of a text, split at `delimiter`."""
    return look_ahead(read_delimited(iter(head.split("\n")), "", delimiter))[0]


def find_delimiter(head: str, default: str) -> str:
    """Return the delimiter that a `sep=` line declares, or the one that splits rows most evenly.

    A delimiter that reveals a header of known names is preferred.
    """
    if declared := DECLARATION.match(head):
        return declared[1]
    scores = {}
    for delimiter in _DELIMITERS:
        rows = first_rows(head, delimiter)
        widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
        if not widths:
            continue
        [(width, even)] = widths.most_common(1)
        # A tab is never punctuation, so count every row that has one, whatever the row's width.
        even = widths.total() if delimiter == TAB else even
        header = find_named_header(rows, ())
        if len(header.cells) > 1 if header else even >= _MIN_SPLIT_SHARE * len(rows):
            scores[delimiter] = (header is not None, even, delimiter == TAB, width)
    return max(scores, key=scores.__getitem__, default=default)


def is_table(head: str, delimiter: str, expect: Collection[str]) -> bool:
    """Return whether a text file holds a table, as Excel's "Unicode Text" does, and not prose."""
    rows = first_rows(head, delimiter)
    header = find_named_header(rows, expect)
    if header is None:
        header = next((row for row in rows if sum(map(bool, row.cells)) > 1), None)
        # People put a space after a comma, and programs do not.
        if header is None or f"{delimiter} " in head.split("\n")[header.place.line - 1]:
            return False
    position = rows.index(header)
    body = rows[position + 1 :]
    if not body or position > _MAX_TITLE_ROWS or not looks_like_names(header):
        return False
    if len(header.cells) == 1:
        # "Description" may head an essay; "description" heads a column.
        [name] = header.cells
        named = name.islower() or fold(name) in map(fold, ["text", *expect])
        return named and position == 0 and usual_width(body) == 1
    fitting = sum(1 < len(row.cells) <= len(header.cells) for row in body)
    return fitting >= _MIN_TABLE_SHARE * len(body)
