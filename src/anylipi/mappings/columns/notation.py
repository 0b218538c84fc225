"""Says how a typed column's cells are written, and loads the words that they may hold."""

import re
import unicodedata
from collections.abc import Mapping
from enum import StrEnum
from functools import cache
from pathlib import Path
from typing import NamedTuple

from anylipi.analyzer.tables import read_table
from anylipi.mappings.fields import NOTATION

DIGIT = re.compile(r"\d")
_LONGEST_CELL = 64
_SIGNS = str.maketrans("−٫٬", "-.,", "\u200e\u200f")


class CellKind(StrEnum):
    """What a column's cells are. These values are stored in index mappings."""

    NUMBER = "number"
    # The order of day and month is unknown, so only unambiguous dates are parsed.
    DATE = "date"
    DAY_FIRST = "day first"
    MONTH_FIRST = "month first"


class Notation(NamedTuple):
    """How a column's cells are parsed.

    Numbers have a `decimal` mark, and may be counted in a `unit` such as `kg`. If the column
    `mixes_units`, a number with no unit is ambiguous.
    """

    kind: CellKind
    decimal: str = "."
    unit: str = ""
    mixes_units: bool = False

    def to_meta(self) -> dict[str, str]:
        """Return the `meta` of a field's mapping, which holds only strings."""
        more = {
            "decimal": self.decimal.strip("."),
            "unit": self.unit,
            "units": "mixed" * self.mixes_units,
        }
        return {NOTATION: self.kind.value} | {key: value for key, value in more.items() if value}

    @classmethod
    def from_meta(cls, meta: Mapping[str, str]) -> "Notation":
        """Read what `to_meta` returned."""
        kind = CellKind(meta[NOTATION])
        return cls(kind, meta.get("decimal", "."), meta.get("unit", ""), "units" in meta)


NUMBER, DATE = Notation(CellKind.NUMBER), Notation(CellKind.DATE)


def normalize(text: str) -> str:
    """Normalize digits, signs, case and spaces. A long cell or one with no digit becomes empty."""
    if len(text) > _LONGEST_CELL or not DIGIT.search(text):
        return ""
    # NFKC would make 10² the number 102.
    if not text.isascii() and not any(each.isdigit() != each.isdecimal() for each in text):
        text = unicodedata.normalize("NFKC", text).translate(_SIGNS)
        text = DIGIT.sub(lambda digit: str(int(digit[0])), text)
    return " ".join(text.lower().split())


@cache
def table_rows(kind: str) -> list[tuple[str, list[str]]]:
    """Return the value and the forms of each row of this kind in `cells.tsv`."""
    rows = (row for row in read_table("cells", Path(__file__).parent) if row["kind"] == kind)
    return [(row["value"], unicodedata.normalize("NFKC", row["forms"]).split()) for row in rows]


@cache
def forms(kind: str) -> dict[str, str]:
    """Return the value of each normalized form of this kind, such as `8` for the month `aug`."""
    return {form.lower(): value for value, written in table_rows(kind) for form in written}
