"""`Entry`, one row of a file of saved queries, and the column names that are recognized."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from anylipi.errors import InputError
from anylipi.files.tables.headers import fold
from anylipi.relevance.options import SearchOptions

# What each column may be called, folded and in order of preference.
_NAMES = {
    "text": ("query", "querytext", "question", "searchterm"),
    "id": ("queryid", "qid", "topic", "topicid"),
    "document": ("docid", "corpusid", "documentid", "docno", "doc", "document", "id"),
    "rating": ("rating", "score", "relevance", "grade", "judgment", "judgement", "label", "rel"),
    "options": ("searchoptions",),
}
RATING = re.compile(r"[-+]?(\d+\.?\d*|\.\d+|\d+,\d\d?)([eE][-+]?\d+)?")
# Larger than any scale or click count, and small enough that sums of gains stay finite.
_LARGEST_RATING = 1e12


class Entry(NamedTuple):
    """A query's id, text or both, with its options. The document and its rating may be empty."""

    place: str
    id: str
    text: str
    document: str
    rating: float | None
    options: str


def parse_rating(value: Any, place: str) -> float | None:
    """Return a rating given as a number or as text, or None if it is left empty."""
    if value is None or not (text := str(value).strip()):
        return None
    rating = float(text.replace(",", ".")) if RATING.fullmatch(text) else math.nan
    if not abs(rating) <= _LARGEST_RATING:
        raise InputError(f"{place}: the rating {text!r} is not a number such as 0, 3 or 0.5")
    return rating


def name_parts(names: Sequence[str]) -> dict[str, int]:
    """Return the position of each part of an entry among these column names."""
    folded = [fold(name) for name in names]
    found = {part: [name for name in known if name in folded] for part, known in _NAMES.items()}
    return {part: folded.index(there[0]) for part, there in found.items() if there}


def log_advice(names: Sequence[str]) -> str:
    """Return what to add to an error about these column names, if they are those of a log."""
    is_log = {"click", "clicks", "clicked", "userquery", "actionname"} & set(map(fold, names))
    return ". To rate the hits in a log, use `anylipi judgments --clicks`" if is_log else ""


def entry_of(place: str, parts: Mapping[str, Any]) -> Entry:
    """Return the entry that has these parts, and refuse one that cannot be used."""

    def text(part: str) -> str:
        if isinstance(value := parts.get(part), dict | list | bool):
            raise InputError(f"{place}: the {'query' if part == 'text' else part} is not text")
        return "" if value is None else str(value).strip()

    rating = parse_rating(parts.get("rating"), place)
    if options := text("options"):
        try:
            options = str(SearchOptions.parse(options).normalized(text("text") or None))
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
    entry = Entry(place, text("id"), text("text"), text("document"), rating, options)
    if not entry.id and not entry.text:
        raise InputError(f"{place}: the query is empty; repeat it on each of its rows")
    if rating and not entry.document:
        raise InputError(
            f"{place}: there is a rating but no document id; "
            "only a rating of 0 needs none, and says that the query should find nothing"
        )
    return entry
