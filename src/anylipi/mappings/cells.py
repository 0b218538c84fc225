"""Parses numbers and dates as people type them, such as `₹ 1,50,000` and `25/12/2020`."""

import re
import unicodedata
from datetime import datetime
from decimal import Decimal
from enum import StrEnum
from functools import cache
from pathlib import Path
from typing import NamedTuple

from anylipi.analyzer.tables import read_table

# The forms that a cluster parses without help. Digits with a leading zero are a code, such as a
# telephone number, and not a number.
PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+][0-9]+)?")
PLAIN_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}(T[0-9:.]+(Z|[-+][0-9:]+)?)?")

_LONGEST_CELL = 48
_DIGIT = re.compile(r"\d")
_SIGNS = str.maketrans("−٫٬", "-.,", "\u200e\u200f")
# Digits grouped in lakhs (1,50,000), in thousands (150,000) or not at all. `12,34` and `1,2,3` do
# not match, since they are lists.
_GROUPED = r"[1-9]\d?(?:,\d\d)*,\d{3}|[1-9]\d{0,2}(?:,\d{3})+|0|[1-9]\d*"
_AMOUNT = re.compile(rf"(-?)([^\d-]*)(-?)((?:{_GROUPED})(?:\.\d+)?)(\D*?)(?:/[-=]|%)?")
_TIME = r"(?:,? (?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d))?(?: ?(?P<half>[ap])m)?)?"
_DAY, _NAME, _YEAR = (
    r"(?P<day>\d\d?)(?:st|nd|rd|th)?",
    r"(?P<name>[^\d\s,./-]+)",
    r"(?P<year>\d{4})",
)
# A date such as 01/02/2020, in which either the day or the month may come first.
_AMBIGUOUS_DATE = re.compile(rf"(\d\d?)([/.-])(\d\d?)\2{_YEAR}{_TIME}")
_UNAMBIGUOUS_DATES = [
    re.compile(pattern + _TIME)
    for pattern in (
        rf"{_YEAR}([/.-])(?P<month>\d\d?)\2(?P<day>\d\d?)",
        rf"{_DAY}[ /-]?{_NAME}\.?,?[ /-]?{_YEAR}",
        rf"{_NAME}\.? {_DAY},? {_YEAR}",
    )
]
_SHORT_YEAR = re.compile(rf"\d\d?([/-])(?:\d\d?|{_NAME})\1\d\d{_TIME}")


class Notation(StrEnum):
    """How a column's cells are parsed. These values are stored in index mappings."""

    NUMBER = "number"
    # The order of day and month is unknown, so only unambiguous dates are parsed.
    DATE = "date"
    DAY_FIRST = "day first"
    MONTH_FIRST = "month first"


class Amount(NamedTuple):
    """A plain number, and the name of its currency if it has one."""

    number: str
    currency: str | None


def read_cell(text: str, notation: Notation) -> str | None:
    """Return a cell as a plain number or an ISO date, or None if it does not fit the notation."""
    if notation is Notation.NUMBER:
        amount = read_amount(text)
        return amount.number if amount else None
    dates = read_dates(text)
    only = set(dates.values())
    return dates.get(notation) or (
        only.pop() if notation is Notation.DATE and len(only) == 1 else None
    )


def read_amount(text: str) -> Amount | None:
    """Parse a cell such as `Rs. 2,000/-`, `२५,०००`, `1.5 lakh` or `12%`, or return None."""
    if not (found := _AMOUNT.fullmatch(_normalize(text))):
        return None
    sign, before, inner_sign, digits, after = found.groups()
    words = after.split()
    scale = _forms("scale").get(words[0].removesuffix(".")) if words else None
    units = [each.removesuffix(".") for each in [*before.split(), *words[bool(scale) :]]]
    if len(units) > 1 or (sign and inner_sign) or not _forms("currency").keys() >= {*units}:
        return None
    number = Decimal(sign + inner_sign + digits.replace(",", "")) * int(scale or 1)
    return Amount(f"{number:f}", _forms("currency")[units[0]] if units else None)


def read_dates(text: str) -> dict[Notation, str]:
    """Return a cell's ISO date for each valid order of day and month.

    `01/02/2020` gives two different dates, `25/12/2020` gives only DAY_FIRST, and a cell that is
    not a date gives an empty dictionary.
    """
    if PLAIN_DATE.fullmatch(text):
        return dict.fromkeys((Notation.DAY_FIRST, Notation.MONTH_FIRST), text)
    text = _normalize(text)
    if found := _AMBIGUOUS_DATE.fullmatch(text):
        dates = _iso(found, found[3], found[1]), _iso(found, found[1], found[3])
    elif found := next(
        filter(None, (pattern.fullmatch(text) for pattern in _UNAMBIGUOUS_DATES)), None
    ):
        parts = found.groupdict()
        date = _iso(found, parts.get("month") or _forms("month").get(parts["name"]), parts["day"])
        dates = date, date
    else:
        return {}
    pairs = zip((Notation.DAY_FIRST, Notation.MONTH_FIRST), dates, strict=True)
    return {notation: date for notation, date in pairs if date}


def has_short_year(text: str) -> bool:
    """Say whether a cell looks like a date with a year of two digits, as `25/12/20` does."""
    found = _SHORT_YEAR.fullmatch(_normalize(text))
    return found is not None and (not found["name"] or found["name"] in _forms("month"))


def _iso(found: re.Match[str], month: str | None, day: str) -> str | None:
    hour, minute, second = (int(found[part] or 0) for part in ("hour", "minute", "second"))
    if found["half"]:
        hour = hour % 12 + 12 * (found["half"] == "p")
    try:
        moment = datetime(int(found["year"]), int(month or 0), int(day), hour, minute, second)
    except ValueError:
        return None
    return moment.isoformat() if found["hour"] else moment.date().isoformat()


def _normalize(text: str) -> str:
    """Normalize digits, signs, case and spaces. A long cell or one with no digit becomes empty."""
    if len(text) > _LONGEST_CELL or not _DIGIT.search(text):
        return ""
    # NFKC would make 10² the number 102.
    if not text.isascii() and not any(each.isdigit() != each.isdecimal() for each in text):
        text = unicodedata.normalize("NFKC", text).translate(_SIGNS)
        text = _DIGIT.sub(lambda digit: str(int(digit[0])), text)
    return " ".join(text.lower().split())


@cache
def _forms(kind: str) -> dict[str, str]:
    rows = (row for row in read_table("cells", Path(__file__).parent) if row["kind"] == kind)
    return {
        unicodedata.normalize("NFKC", form): row["value"]
        for row in rows
        for form in row["forms"].split()
    }
