"""Writes CSV that is safe to open in a spreadsheet, which would run `=sum(1)` as a formula."""

import re
from collections.abc import Iterable
from typing import TextIO

# Formula-like text that already starts with apostrophes gets one more, so that `unguard` can always
# remove exactly one.
_FORMULA = re.compile(r"'*(?:\s*[-=+@＝]|[\t\r])")
_NEEDS_QUOTES = re.compile('[",;\t\r\n]')
_NEGATIVE_NUMBER = re.compile(r"-\d+(\.\d+)?")


def guard(text: str, mark: str = "'") -> str:
    """Prefix `mark` to text that a spreadsheet would take for a formula. Quepid uses a space."""
    if not _FORMULA.match(text) or _NEGATIVE_NUMBER.fullmatch(text):
        return text
    return ("'" if text.startswith("'") else mark) + text


def unguard(cell: str) -> str:
    """Undo `guard`. A space used as the mark is already gone, because the readers strip cells."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def write_rows(
    out: TextIO,
    rows: Iterable[Iterable[str]],
    mark: str = "'",
    delimiter: str = ",",
    line_end: str = "\n",
) -> None:
    """Write rows of text as CSV, passing every cell through `guard`."""
    for row in rows:
        out.write(delimiter.join(_quoted(guard(cell, mark), delimiter) for cell in row) + line_end)


def _quoted(cell: str, delimiter: str) -> str:
    """Quote a cell if needed. Unlike the csv module, quote `;` too: some locales split on it."""
    if delimiter in cell or _NEEDS_QUOTES.search(cell):
        return '"' + cell.replace('"', '""') + '"'
    return cell
