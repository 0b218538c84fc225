"""What all workbook readers share: the `Sheet` type, and the conversion of cells to text."""

import datetime
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

PROTECTED = "the file is protected by a password; save a copy that has none"
TEXT_DOCUMENT = "this is a text document, as Word or Writer saves it; index it as a .docx file"

_ZERO_PADDED = re.compile("0{2,}")
_LINE_END = re.compile("\r\n?")


class Sheet(NamedTuple):
    """A visible sheet. Each call of `rows` starts from the top, and yields `(number, cells)`."""

    title: str
    rows: Callable[[], Iterator[tuple[int, list[str]]]]


def cell_text(value: object, number_format: str | None = None) -> str:
    """Return a cell's value as text, in the same form for every workbook format."""
    match value:
        case None:
            return ""
        case str():
            return _LINE_END.sub("\n", value).strip()
        case bool():
            return str(value).upper()
        case int() | float() if value % 1 == 0:
            # An id shown as 00042 is stored as 42 with the format 00000.
            padded = _ZERO_PADDED.fullmatch(number_format or "")
            return str(int(value)).zfill(len(padded[0]) if padded else 0)
        case float():
            return f"{value:.15g}"  # Excel's own precision: 0.3, not 0.30000000000000004.
        case datetime.datetime() if value.time() == datetime.time():
            return value.date().isoformat()
        case datetime.date() | datetime.time():
            return value.isoformat()
    return str(value)
