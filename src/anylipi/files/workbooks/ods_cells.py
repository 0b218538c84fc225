"""Converts an OpenDocument cell to text, from its attributes and its displayed text."""

import datetime
import re
from collections.abc import Mapping

from anylipi.files.workbooks.sheets import cell_text

OFFICE = "urn:oasis:names:tc:opendocument:xmlns:office:1.0 "
TABLE = "urn:oasis:names:tc:opendocument:xmlns:table:1.0 "

_DURATION = re.compile(r"PT(\d+)H(\d+)M([\d.]+)S")
_FORMULA_SYNTAX = re.compile(r"^\w+:(?==)")


def ods_cell_text(attributes: Mapping[str, str], shown: str) -> str:
    """Return a cell's text as the Excel readers would: 1947-08-15 for a date shown as 15/08/47."""
    try:
        value = _value(attributes, shown)
    except (KeyError, ValueError, OverflowError):
        value = shown
    return cell_text(value, "0" * len(shown) if shown.isdigit() and shown[0] == "0" else None)


def _value(attributes: Mapping[str, str], shown: str) -> object:
    match attributes.get(OFFICE + "value-type"):
        case "float" | "percentage" | "currency":
            return float(attributes[OFFICE + "value"])
        case "boolean":
            return attributes[OFFICE + "boolean-value"].lower() in ("true", "1")
        case "date":
            return datetime.datetime.fromisoformat(attributes[OFFICE + "date-value"])
        case "time" if found := _DURATION.fullmatch(attributes[OFFICE + "time-value"]):
            hours, minutes, seconds = map(float, found.groups())
            elapsed = datetime.timedelta(hours=hours, minutes=minutes, seconds=seconds)
            return elapsed if elapsed.days else (datetime.datetime.min + elapsed).time()
        case None if not shown:
            # A formula that was never calculated is most likely text that starts with "=".
            return _FORMULA_SYNTAX.sub("", attributes.get(TABLE + "formula", ""))
    return shown or attributes.get(OFFICE + "string-value")
