"""Parses dates as people and programs write them, such as `25/12/2020` and `15 Aug 1947`."""

import re
from datetime import datetime, timezone

from anylipi.mappings.columns.notation import CellKind, forms, normalize

# The forms that a cluster parses without help.
PLAIN_DATE = re.compile(
    r"\d{4}-\d\d-\d\d(T\d\d(:\d\d(:\d\d(\.\d{1,9})?)?)?(Z|[-+]\d\d(:?\d\d)?)?)?", re.ASCII
)
# A year or a month.
PERIOD = re.compile(r"[0-9]{4}(-[0-9]{2})?")
# Milliseconds since 1970. A cluster reads any other integer so too, but 44190 is a spreadsheet's
# day, and 1608892200 is in seconds.
EPOCH_MILLIS = re.compile(r"-?[0-9]{11,13}")

_CLOCK = (
    r"(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,](?P<fraction>\d{1,9}))?)?"
    r"(?: ?(?P<half>[ap])m)?(?: ?(?P<zone>[a-z]{1,4}))?"
    r"(?: ?(?P<sign>[-+])(?P<hours>\d\d?):?(?P<minutes>\d\d)?(?: [a-z]{3,4}| \(.*\))?)?"
)
_TIME = rf"(?:(?:,? (?:at )?|[t:]){_CLOCK})?"
_DAY, _NAME, _YEAR = (
    r"(?P<day>\d\d?)(?:st|nd|rd|th)?",
    r"(?P<name>[^\d\s,./-]+)",
    r"(?P<year>\d{4})",
)
_WEEKDAY = re.compile(rf"{_NAME}\.?,? ")
# A date such as 01/02/2020, in which either the day or the month may come first.
_AMBIGUOUS_DATE = re.compile(rf"(\d\d?)([/.-])(\d\d?)\2{_YEAR}{_TIME}")
_UNAMBIGUOUS_DATES = [
    re.compile(rf"{_YEAR}([/.-])(?P<month>\d\d?)\2(?P<day>\d\d?){_TIME}"),
    re.compile(rf"{_DAY}[ /-]?{_NAME}\.?,?[ /-]?{_YEAR}{_TIME}"),
    re.compile(rf"{_NAME}\.? {_DAY},? {_YEAR}{_TIME}"),
    re.compile(rf"{_NAME} {_DAY} {_CLOCK} {_YEAR}"),
]
_SHORT_YEAR = re.compile(rf"\d\d?([/ -])(?:\d\d?(?=[/-])|{_NAME})\1\d\d{_TIME}")
_ORDERS = (CellKind.DAY_FIRST, CellKind.MONTH_FIRST)


def read_date(text: str, kind: CellKind) -> str | None:
    """Return a cell as an ISO date, or None if it does not fit the column's order."""
    dates = read_dates(text)
    only = set(dates.values())
    return dates.get(kind) or (only.pop() if kind is CellKind.DATE and len(only) == 1 else None)


def read_dates(text: str) -> dict[CellKind, str]:
    """Return a cell's ISO date for each valid order of day and month.

    `01/02/2020` gives two different dates, `25/12/2020` gives only DAY_FIRST, and a cell that is
    not a date gives an empty dictionary.
    """
    if PLAIN_DATE.fullmatch(text):
        return dict.fromkeys(_ORDERS, text)
    text = _without_weekday(text)
    if found := _AMBIGUOUS_DATE.fullmatch(text):
        dates = _iso(found, found[3], found[1]), _iso(found, found[1], found[3])
    elif found := next(
        filter(None, (pattern.fullmatch(text) for pattern in _UNAMBIGUOUS_DATES)), None
    ):
        parts = found.groupdict()
        date = _iso(found, parts.get("month") or forms("month").get(parts["name"]), parts["day"])
        dates = date, date
    else:
        return {}
    return {order: date for order, date in zip(_ORDERS, dates, strict=True) if date}


def has_short_year(text: str) -> bool:
    """Say whether a cell looks like a date with a year of two digits, as `25/12/20` does."""
    found = _SHORT_YEAR.fullmatch(_without_weekday(text))
    return found is not None and (not found["name"] or found["name"] in forms("month"))


def starts_with_date(text: str) -> bool:
    """Say whether a cell is a date followed by a time of day, even one that cannot be parsed."""
    found = re.fullmatch(r"(.+?)[ ,t_]+\d\d?[:.h]\d\d.{0,24}", normalize(text))
    return bool(found and read_dates(found[1]))


def _without_weekday(text: str) -> str:
    found = _WEEKDAY.match(text := normalize(text))
    return text[found.end() :] if found and found["name"] in forms("weekday") else text


def _iso(found: re.Match[str], month: str | None, day: str) -> str | None:
    hour, minute, second = (int(found[part] or 0) for part in ("hour", "minute", "second"))
    if found["half"]:
        hour = hour % 12 + 12 * (found["half"] == "p")
    fraction = int((found["fraction"] or "").ljust(6, "0")[:6])
    try:
        moment = datetime(
            int(found["year"]), int(month or 0), int(day), hour, minute, second, fraction
        ).replace(tzinfo=_zone(found))
    except (KeyError, ValueError):
        return None
    if not found["hour"]:
        return moment.date().isoformat()
    return moment.isoformat(timespec="milliseconds" if fraction else "seconds")


def _zone(found: re.Match[str]) -> timezone | None:
    """Return the time zone, if any. Raise KeyError for a name that the table lacks."""
    offset = forms("zone")[found["zone"]] if found["zone"] else None
    if found["sign"]:
        offset = f"{found['sign']}{found['hours']:0>2}:{found['minutes'] or '00'}"
    delta = datetime.strptime(offset, "%z").utcoffset() if offset else None
    return None if delta is None else timezone(delta)
