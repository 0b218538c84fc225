"""What the start of a text shows of its layout: which JSON, which delimiter, or prose."""

import re
from collections import Counter
from collections.abc import Collection

from anylipi.files.delimited import DECLARATION, TAB, read_delimited
from anylipi.files.headers import find_named_header, fold, look_ahead, looks_like_names, usual_width
from anylipi.files.records import Row

_DELIMITERS = (TAB, ",", ";", "|")
# A mark that splits fewer of the rows is punctuation in a table of one column.
_MIN_SPLIT_SHARE = 1 / 3
# A text file is a table if so many of the rows under its header fit it,
_MIN_TABLE_SHARE = 0.8
# and no more than a title stands above. Otherwise it is prose with a table in it.
_MAX_TITLE_ROWS = 5

_JSON_START = re.compile(r'\s*+(?:\[\s*+)?\{\s*+"|\s*+\[\s*+\]\s*+\Z')
# A list alone on the first line, with objects below it, is just a bad line.
_ARRAY_START = re.compile(r"\s*+\[(?!.*\][ \t]*\n\s*\{)")
_INDENTED_OBJECT = re.compile(r'\A\s*+\{.*[\[{] *\n|^\{\n[ \t]+"', re.MULTILINE)
_UNFINISHED_FIRST_LINE = re.compile(r"\s*+\{(?!.*\}[ \t,]*$).*\n\s*\S", re.MULTILINE)
_OBJECT_LINE = re.compile(r"^\{.*\}[ \t,]*$", re.MULTILINE)


def starts_as_json(head: str) -> bool:
    return _JSON_START.match(head) is not None


def is_json_lines(head: str) -> bool:
    """Whether JSON has an object a line, even if the first of them is broken."""
    if _ARRAY_START.match(head) or _INDENTED_OBJECT.search(head):
        return False
    return not _UNFINISHED_FIRST_LINE.match(head) or _OBJECT_LINE.search(head) is not None


def first_rows(head: str, delimiter: str) -> list[Row]:
    """The first rows that a delimiter would give."""
    return look_ahead(read_delimited(iter(head.split("\n")), "", delimiter))[0]


def find_delimiter(head: str, default: str) -> str:
    """Take the delimiter that a `sep=` line declares, or the one that gives the likeliest table."""
    if declared := DECLARATION.match(head):
        return declared[1]
    scores = {}
    for delimiter in _DELIMITERS:
        rows = first_rows(head, delimiter)
        widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
        if not widths:
            continue
        [(width, even)] = widths.most_common(1)
        # A tab is never punctuation, so it counts even where rows leave out their last cells.
        even = widths.total() if delimiter == TAB else even
        header = find_named_header(rows, ())
        if len(header.cells) > 1 if header else even >= _MIN_SPLIT_SHARE * len(rows):
            scores[delimiter] = (header is not None, even, delimiter == TAB, width)
    return max(scores, key=scores.__getitem__, default=default)


def is_table(head: str, delimiter: str, expect: Collection[str]) -> bool:
    """Tell a table that is not named as one, such as Excel's "Unicode Text", from prose."""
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
