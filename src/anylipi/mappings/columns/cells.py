"""Reads a document's typed cells, for what a cluster cannot parse or would parse wrongly."""

import logging
import re
from collections.abc import Mapping
from typing import Any

from anylipi.mappings.columns.amounts import PLAIN_NUMBER, read_number
from anylipi.mappings.columns.dates import EPOCH_MILLIS, PERIOD, PLAIN_DATE, read_date
from anylipi.mappings.columns.notation import DIGIT, CellKind, Notation
from anylipi.mappings.fields import MISFIT, VALUE, leaves, mapped_name

_log = logging.getLogger(__name__)

# What Java takes for a number: `34D`, `12E3` and `0x1p3` as well as `44190`.
_JAVA_NUMBER = re.compile(r"\s*[-+]?(0[xX][\w.+-]+|[0-9.]+([eE][-+]?[0-9]+)?[dDfF]?)\s*")
# How many characters of a cell a warning quotes.
_QUOTED = 40


def read_cell(text: str, notation: Notation) -> str | None:
    """Return a cell as a plain number or an ISO date, or None if it does not fit the notation."""
    if notation.kind is CellKind.NUMBER:
        return read_number(text, notation)
    return read_date(text, notation.kind)


class CellReader:
    """Reads the documents of one write. It warns once for each column that has a misfit."""

    def __init__(self, notations: Mapping[str, Notation]) -> None:
        self._notations = notations
        self._warned: set[str] = set()

    def __call__(self, document: Mapping[str, Any]) -> dict[str, Any]:
        """Return the parsed values and the misfit flags, for the document's derived object."""
        found: dict[str, dict[str, Any]] = {}
        for name, cell in leaves(document) if self._notations else ():
            path = mapped_name(name)
            if not (notation := self._notations.get(path)) or _needs_no_help(cell, notation):
                continue
            if value := read_cell(text := str(cell), notation):
                # A column with a decimal comma takes no text.
                given = float(value) if notation.decimal == "," else value
                found.setdefault(VALUE, {}).setdefault(path, []).append(given)
            elif DIGIT.search(text):
                self._warn(path, text, notation)
                if _JAVA_NUMBER.fullmatch(text):
                    found.setdefault(MISFIT, {})[path] = True
        return found

    def _warn(self, path: str, text: str, notation: Notation) -> None:
        if path not in self._warned:
            self._warned.add(path)
            kind = "numbers" if notation.kind is CellKind.NUMBER else "dates"
            unread = "The column %r has %s, but cells such as %r cannot be parsed, and sort last."
            _log.warning(unread, path, kind, text[:_QUOTED])


def _needs_no_help(cell: object, notation: Notation) -> bool:
    """Say whether a cluster alone reads the cell rightly, or it is neither text nor a number."""
    if not isinstance(cell, str | int | float) or isinstance(cell, bool):
        return True
    if notation.kind is not CellKind.NUMBER:
        return any(each.fullmatch(str(cell)) for each in (PLAIN_DATE, PERIOD, EPOCH_MILLIS))
    if notation.mixes_units:
        return False
    return not isinstance(cell, str) or bool(
        notation.decimal == "." and PLAIN_NUMBER.fullmatch(cell)
    )
