"""Parses the rows of a log: those of a plain table, and User Behavior Insights (UBI) records.

UBI is the schema of OpenSearch's plugin, and what `serve --log` writes. A query record has a search
and perhaps its hits. An event has what a person did with one hit. `query_id` joins the two.
"""

import math
import re
from collections.abc import Mapping
from datetime import UTC, datetime
from functools import lru_cache
from typing import Any, NamedTuple

from anylipi.errors import InputError
from anylipi.files.tables.headers import fold
from anylipi.files.tables.writing import unguard
from anylipi.format_versions import check_format

# The version of what `serve --log` adds to UBI, and its key in `query_attributes`.
LOG_FORMAT, FORMAT_KEY = 1, "anylipi_log"

# What each part may be called, folded and in order of preference. A dot goes into an object.
_NAMES = {
    "text": ("userquery", "query", "querytext", "searchterm", "searchquery", "q"),
    "id": ("queryid", "searchid"),
    "session": ("sessionid", "session", "clientid", "visitorid", "userid"),
    "time": ("timestamp", "@timestamp", "time", "datetime"),
    "options": ("searchoptions",),
    "attributes": ("queryattributes",),
    # The plugin's first releases had the second name.
    "hits": ("queryresponsehitids", "queryresponseobjectids"),
    "action": ("actionname",),
    "document": (
        *("eventattributes.object.objectid", "docid", "documentid", "objectid", "productid"),
        *("itemid", "doc", "document", "id"),
    ),
    "position": (
        *("eventattributes.position.ordinal", "eventattributes.rank"),
        *("position", "rank", "pos", "ordinal"),
    ),
    "clicks": ("clicked", "clicks", "click", "isclicked"),
    "views": ("impressions", "views"),
}
_NEEDED = {"text": "query", "document": "docid", "clicks": "clicked"}
_EVENT_PATHS = {"document": ("object", "object_id"), "position": ("position", "ordinal")}
_TRUTH = dict.fromkeys(["true", "yes", "y", "t"], 1) | dict.fromkeys(["false", "no", "n", "f"], 0)
# Actions that count as a click, besides any with `click` in its name.
_CHOICES = ("add_to_cart", "purchase")
_GROUPING = re.compile(r",(?=(\d\d,)*\d{3}(,|$))")
_BULK_ACTIONS = (["index"], ["create"])
# A larger time is in milliseconds. A larger count is a mistake, and sums of it could overflow.
_LAST_SECOND, _LARGEST = 1e11, 1e12


class LoggedSearch(NamedTuple):
    """A search. `hits` are the ids that it showed after skipping `offset`, if the log has them."""

    id: str
    text: str
    options: str
    session: str
    time: float | None
    hits: list[str] | None = None
    offset: int = 0
    approximate: bool = False


class LoggedHit(NamedTuple):
    """The views and clicks of one document at one position, in a search that may be only an id.

    In a table, a row with no `document` is a search that found nothing.
    """

    search: LoggedSearch
    document: str
    position: int | None
    views: int
    clicks: int
    is_event: bool


def parse_record(data: Mapping[str, Any]) -> LoggedSearch | LoggedHit | None:
    """Return what a row says, or None if that is nothing of use. Raise InputError if it is bad."""
    if isinstance(source := data.get("_source"), dict):
        data = source
    elif len(data) == 1 and list(data) in _BULK_ACTIONS:
        return None
    parts = {part: data[name] for part, name in _columns(tuple(data)).items()}
    text, key, options, session = (_text(parts, x) for x in ("text", "id", "options", "session"))
    # A space at the end says that the last word is finished.
    text += " " * bool(options and text and str(parts["text"])[-1].isspace())
    search = LoggedSearch(key, unguard(text), options, session, _time(parts.get("time")))
    if action := _text(parts, "action").lower():
        return _event(search, action, parts | _event_parts(data.get("event_attributes")))
    if "clicks" in parts:
        views = _count(parts.get("views"), "impressions")
        clicks = _TRUTH.get(str(value := parts["clicks"]).lower(), value)
        clicks = _count(clicks, "clicks") or 0
        if clicks and not views and "views" in parts:
            raise InputError("the row has clicks but no impressions")
        name, position = (
            unguard(_text(parts, "document")),
            _count(parts.get("position"), "position"),
        )
        return LoggedHit(search, name, position, 1 if views is None else views, clicks, False)
    return _query(search, parts)


@lru_cache(256)
def _columns(names: tuple[str, ...]) -> dict[str, str]:
    """Return the name that each part has among a row's names."""
    given = {fold(name): name for name in reversed(names)}
    found = {part: [given[x] for x in known if x in given] for part, known in _NAMES.items()}
    columns = {part: there[0] for part, there in found.items() if there}
    missing = [name for part, name in _NEEDED.items() if part not in columns]
    if "userquery" not in given and given.keys() & {"actionname", *_NAMES["hits"]}:
        # In UBI, `query` is the request's DSL.
        columns.pop("text", None)
    elif missing and ("userquery" not in given or "clicks" in columns):
        raise InputError(
            f"there is no column {missing[0]}; a log has query, docid, position and clicked, "
            "or User Behavior Insights records"
        )
    return columns


def _query(search: LoggedSearch, parts: Mapping[str, Any]) -> LoggedSearch:
    if not isinstance(hits := parts.get("hits"), list | None):
        raise InputError("the ids of the hits are not a list; export the queries as JSON")
    search = search._replace(hits=hits and list(map(str, hits)))
    if not isinstance(own := parts.get("attributes"), dict) or FORMAT_KEY not in own:
        return search
    check_format("the log", own[FORMAT_KEY], LOG_FORMAT)
    offset = _count(own.get("offset"), "offset") or 0
    approximate = own.get("approximate") is True
    return search._replace(options=_text(own, "options"), offset=offset, approximate=approximate)


def _event_parts(attributes: Any) -> dict[str, Any]:
    if not isinstance(attributes, dict):
        return {}
    # OpenSearch's sample data has `rank`, from 0.
    found = {"position": attributes.get("rank")}
    for part, (outer, inner) in _EVENT_PATHS.items():
        if isinstance(attributes.get(outer), dict):
            found[part] = attributes[outer].get(inner)
    return found


def _event(search: LoggedSearch, action: str, parts: Mapping[str, Any]) -> LoggedHit | None:
    is_click = "click" in action or action in _CHOICES
    if not (is_click or action == "impression") or not (name := _text(parts, "document")):
        return None
    position = _count(parts.get("position"), "position")
    return LoggedHit(search, name, position, int(not is_click), int(is_click), bool(search.id))


def _text(parts: Mapping[str, Any], part: str) -> str:
    if isinstance(value := parts.get(part), dict | list):
        raise InputError(f"the {'query' if part == 'text' else part} is not text")
    return "" if value is None else str(value).strip()


def _count(value: Any, name: str) -> int | None:
    """Return a number that may be left empty. A mean position, such as 2.4, is rounded."""
    if value is None or value == "":
        return None
    try:
        number = float(_GROUPING.sub("", value) if isinstance(value, str) else value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not 0 <= number <= _LARGEST:
        raise InputError(f"{name} should be a number such as 0 or 1, not {value!r}")
    return round(number)


def _time(value: Any) -> float | None:
    """Return a time in seconds. If it cannot be read, the order of the rows stands in for it."""
    if not value:
        return None
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        try:
            moment = datetime.fromisoformat(str(value))
        except ValueError:
            return None
        return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
    return number / 1000 if number > _LAST_SECOND else number
