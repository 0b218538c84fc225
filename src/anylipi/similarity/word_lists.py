"""Reads a word list: one word per line, a table of words and counts, or running text."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from anylipi.errors import InputError
from anylipi.files import read_lines, read_rows
from anylipi.files.formats import SUFFIXES, Format, require_valid_rows, suffix_of
from anylipi.files.records import Row
from anylipi.files.tables.headers import look_ahead
from anylipi.files.text.streams import name_of

# A count as a spreadsheet may write it: 190000, 190,000, 1,90,000 or 190000.0.
_COUNT = re.compile(r"(?P<count>\d{1,15}(?:,\d{2,3}){0,5})(?:\.0)?")
_COUNTED_LINE = re.compile(rf"\s*(?P<word>[^\s,;]+)[\s,;]+{_COUNT.pattern}\s*")
_TEXT_COLUMNS = ("word", "words", "term", "name", "text")
_COUNT_COLUMNS = ("count", "frequency", "freq")


def read_word_list(path: str | Path) -> Counter[str]:
    """Return each entry with its count, for `Lexicon`. An entry with no count counts once."""
    is_table = SUFFIXES.get(suffix_of(path), Format.TEXT) is not Format.TEXT
    counts: Counter[str] = Counter()
    for text, count in _table_entries(path) if is_table else _text_entries(path):
        counts[text] += count
    if not any(character.isalpha() for text in counts for character in text):
        raise InputError(f"{name_of(path)}: the word list has no words")
    return counts


def _text_entries(path: str | Path) -> Iterator[tuple[str, int]]:
    for _, line in read_lines(path):
        counted = _COUNTED_LINE.fullmatch(line)
        yield (counted["word"], _number(counted)) if counted else (line, 1)


def _table_entries(path: str | Path) -> Iterator[tuple[str, int]]:
    """Yield each row's text and count, from the columns that the header names.

    With no header, all the cells are the text, except that a number in the last one is the count.
    """
    head, rows = look_ahead(Row(*row) for row in read_rows(path))
    # After the first row, a header needs both column names, since one alone may be a listed word.
    headers = (row for row in head if _columns(row)[0] is not None)
    header = next((row for row in headers if row is head[0] or None not in _columns(row)), None)
    text_column, count_column = _columns(header) if header else (None, None)
    for place, cells in islice(
        require_valid_rows(rows), head.index(header) + 1 if header else 0, None
    ):
        if text_column is None:
            counted = _COUNT.fullmatch(cells[-1])
            yield (" ".join(cells[:-1]), _number(counted)) if counted else (" ".join(cells), 1)
            continue
        row = dict(enumerate(cells))
        count = "1" if count_column is None else row.get(count_column) or "1"
        if not (counted := _COUNT.fullmatch(count)):
            raise InputError(f"{place}: the count {count!r} is not a whole number")
        yield row.get(text_column, ""), _number(counted)


def _columns(row: Row) -> tuple[int | None, ...]:
    names = [cell.casefold() for cell in row.cells]
    kinds = (_TEXT_COLUMNS, _COUNT_COLUMNS)
    return tuple(next((names.index(n) for n in kind if n in names), None) for kind in kinds)


def _number(counted: re.Match[str]) -> int:
    return int(counted["count"].replace(",", ""))
