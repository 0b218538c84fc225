"""Word lists as people keep them: a word to a line, a table of words and counts, or plain text."""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from anylipi.errors import InputError
from anylipi.files import read_lines, read_rows
from anylipi.files.formats import SUFFIXES, Format, suffix_of
from anylipi.files.streams import name_of

# As spreadsheets write it: 190000, 190,000, 1,90,000 or 190000.0.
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
    """Read the columns that a header names; with none, every cell, and a last number as a count."""
    text_column = count_column = None
    for number, (place, cells) in enumerate(read_rows(path)):
        if number == 0:
            names = [cell.casefold() for cell in cells]
            text_column = next((names.index(n) for n in _TEXT_COLUMNS if n in names), None)
            count_column = next((names.index(n) for n in _COUNT_COLUMNS if n in names), None)
            if text_column is not None:
                continue
        if text_column is None:
            counted = _COUNT.fullmatch(cells[-1])
            yield (" ".join(cells[:-1]), _number(counted)) if counted else (" ".join(cells), 1)
            continue
        row = dict(enumerate(cells))
        count = "1" if count_column is None else row.get(count_column) or "1"
        if not (counted := _COUNT.fullmatch(count)):
            raise InputError(f"{place}: the count {count!r} is not a whole number")
        yield row.get(text_column, ""), _number(counted)


def _number(counted: re.Match[str]) -> int:
    return int(counted["count"].replace(",", ""))
