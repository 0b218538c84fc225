"""Keeping text as text in a spreadsheet, which takes a cell such as =sum(1) for a formula."""

import re
from collections.abc import Iterable
from typing import TextIO

# Text that already starts with apostrophes gets one more, so that taking one off is always right.
_FORMULA = re.compile(r"'*(?:\s*[-=+@＝]|[\t\r])")
_NEEDS_QUOTES = re.compile('[",;\t\r\n]')
_NEGATIVE_NUMBER = re.compile(r"-\d+(\.\d+)?")


def guard(text: str, mark: str = "'") -> str:
    """Return the cell for a text. Quepid's mark is a space."""
    if not _FORMULA.match(text) or _NEGATIVE_NUMBER.fullmatch(text):
        return text
    return ("'" if text.startswith("'") else mark) + text


def unguard(cell: str) -> str:
    """Return the text of a cell, whose spaces the reader has taken off."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def write_rows(
    out: TextIO,
    rows: Iterable[Iterable[str]],
    mark: str = "'",
    delimiter: str = ",",
    line_end: str = "\n",
) -> None:
    """Write rows of text as CSV, with every cell guarded."""
    for row in rows:
        out.write(delimiter.join(_quoted(guard(cell, mark), delimiter) for cell in row) + line_end)


def _quoted(cell: str, delimiter: str) -> str:
    """The csv module leaves a semicolon bare, where a European spreadsheet would start a cell."""
    if delimiter in cell or _NEEDS_QUOTES.search(cell):
        return '"' + cell.replace('"', '""') + '"'
    return cell
