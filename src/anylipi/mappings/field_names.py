"""Guesses a field's role from the words of its name: `Product Name` is a title."""

import re
from collections.abc import Iterable, Iterator, Sequence

# Within a list, earlier words are preferred.
HEADING_WORDS = ("title", "name", "headline", "heading", "product", "item", "नाम", "शीर्षक")
FACET_WORDS = ("category", "brand", "type", "topic", "language", "tags", "author", "state", "city")
SORT_WORDS = ("price", "mrp", "cost", "amount", "मूल्य", "कीमत", "rating", "date", "year")
PROSE_WORDS = (
    "description",
    "desc",
    "details",
    "text",
    "body",
    "summary",
    "content",
    "notes",
    "विवरण",
)
CODE_WORDS = (
    *("id", "no", "number", "code", "sku", "isbn", "ean", "barcode", "pin", "pincode", "zip"),
    *("phone", "mobile", "lat", "lon", "lng", "latitude", "longitude", "url", "link", "image"),
)
_WORD_BREAK = re.compile(r"[\s_.:()/-]+|(?<=[a-z])(?=[A-Z])")


def headings(fields: Sequence[str]) -> Iterator[str]:
    """Yield the fields named like a title, best first: `Product Name`, but not `Brand Name`."""
    yield from (field for name in HEADING_WORDS for field in fields if field.lower() == name)
    others = CODE_WORDS + PROSE_WORDS + FACET_WORDS
    near = (f for f in fields if rank(f, HEADING_WORDS) is not None and rank(f, others) is None)
    yield from (field for field in best(near, HEADING_WORDS) if field.lower() not in HEADING_WORDS)


def rank(field: str, names: Sequence[str]) -> int | None:
    """Return the position in `names` of the first one that is a word of `field`, if any."""
    return next((position for position, name in enumerate(names) if name in words_of(field)), None)


def words_of(field: str) -> list[str]:
    """Return the words of a field's name, in lower case."""
    return [word.lower() for word in _WORD_BREAK.split(field) if word] or [field]


def best(fields: Iterable[str], names: Sequence[str]) -> tuple[str, ...]:
    """Return the fields: those that contain one of `names` first, and then the others."""
    ranks = {field: rank(field, names) for field in fields}
    return tuple(sorted(ranks, key=lambda field: (ranks[field] is None, ranks[field] or 0)))
