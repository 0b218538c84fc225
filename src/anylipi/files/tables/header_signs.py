"""Checks a guessed header against the rows below it, so that no row of data is lost in silence."""

import logging
import re
import unicodedata
from collections.abc import Sequence

from anylipi.errors import InputError
from anylipi.files.records import Row
from anylipi.messages import short_list
from anylipi.terminal import printable

_log = logging.getLogger(__name__)

_YEAR = re.compile(r"(19|20)\d\d([-/]\d\d(\d\d)?)?")
_NUMBER = "number"
# Words that head the columns of a list of words or names, whose cells look just like them.
_COLUMN_WORDS = re.compile(
    r"\b(name|word|term|meaning|english|latin|roman|native|source|target|en|eng)s?\b", re.IGNORECASE
)


def check_header(header: Row, below: Sequence[Row]) -> None:
    """Raise InputError if a row is evidently data, and warn if nothing shows that it is not.

    A header is shown by a cell unlike all those under it, as `Price` over numbers. Data is shown by
    a number over numbers, a cell that recurs under itself, or a script for each column.
    """
    columns = [
        (name, cells)
        for at, name in enumerate(header.cells)
        if name and (cells := [row.cells[at] for row in below if any(row.cells[at : at + 1])])
    ]
    # Concatenated files and printed reports repeat the header.
    is_repeated = any(row.cells == header.cells for row in below)
    if not columns or is_repeated or _COLUMN_WORDS.search(" ".join(header.cells).replace("_", " ")):
        return
    if any(_shape(name) not in map(_shape, cells) for name, cells in columns):
        return
    scripts = {_shape(name)[0] for name, _ in columns}
    recurs = any(name in cells for name, cells in columns)
    shown = short_list([repr(name) for name, _ in columns])
    if len(columns) > 1 and (recurs or _NUMBER in scripts or len(scripts) > 1):
        raise InputError(
            f"{header.place}: the table seems to start with data, since {shown} look like the rows "
            "below; add a header row that names the columns, such as id and text. If this is one, "
            "name one of its columns, as with --field"
        )
    message = f"{header.place}: {shown} is read as the header. If it is data, add a header above it"
    _log.warning("%s", printable(message))


def _shape(cell: str) -> tuple[str, str]:
    """Return the script and the case of a cell. Years are apart, since they often head columns."""
    letter = next(filter(str.isalpha, cell), None)
    if letter is None:
        return ("year" if _YEAR.fullmatch(cell) else _NUMBER), ""
    case = "lower" if letter.islower() else "upper" if cell.isupper() else "title"
    return unicodedata.name(letter, "").partition(" ")[0], case
