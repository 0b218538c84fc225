"""Which fields the page uses for a heading, text, facets and sorting: as named, or else guessed."""

import re
import statistics
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from anylipi.index import Names, listed_names
from anylipi.mappings.fields import leaves, mapped_name
from anylipi.search.columns.catalog import DATES, NUMBERS
from anylipi.search.columns.sorting import sort_options
from anylipi.search.state import SearchState

# What the words of a field's name suggest. The earlier ones come first.
_HEADINGS = ("title", "name", "headline", "heading", "product", "item", "नाम", "शीर्षक")
_FACETS = ("category", "brand", "type", "topic", "language", "tags", "author", "state", "city")
_ORDERS = ("price", "mrp", "cost", "amount", "मूल्य", "कीमत", "rating", "date", "year")
_PROSE = ("description", "desc", "details", "text", "body", "summary", "content", "notes", "विवरण")
_CODES = (
    *("id", "no", "number", "code", "sku", "isbn", "ean", "barcode", "pin", "pincode", "zip"),
    *("phone", "mobile", "lat", "lon", "lng", "latitude", "longitude", "url", "link", "image"),
)
_MOST_FACETS, _MOST_ORDERS = 5, 3
# A facet's values are mostly this short, in characters and in words, and so large a share of a
# sample's repeat an earlier one. A field with a facet's name needs no repeats.
_LONGEST_VALUE, _MOST_WORDS, _LEAST_REPEATS = 40, 4, 0.3
_WORD_BREAK = re.compile(r"[\s_.:()/-]+|(?<=[a-z])(?=[A-Z])")

_Values = Mapping[str, Sequence[str]]


class Layout(NamedTuple):
    """What is None is left to a guess, and for `text` to each hit."""

    heading: str | None = None
    text: tuple[str, ...] | None = None
    facets: tuple[str, ...] | None = None
    sort: tuple[str, ...] | None = None

    @classmethod
    def named(cls, heading: str | None, text: Names, facets: Names, sort: Names) -> "Layout":
        """Take the fields as an owner names them. An empty name or list stands for no field."""
        given = (None if each is None else listed_names(each) for each in (text, facets, sort))
        return cls(heading, *(names and tuple(filter(None, names)) for names in given))

    def check(self, state: SearchState) -> None:
        """Refuse a field that the index lacks, or that cannot be used so."""
        columns, searched = state.columns, state.metadata.searched
        for name in filter(None, (self.heading, *(self.text or ()))):
            if name not in columns and name not in searched:
                raise columns.refusal(name, "show", list(columns))
        for name in self.facets or ():
            columns.to_sort_or_count(name, "count")
        sort_options(self.sort or (), columns)

    def completed(self, state: SearchState, sample: Sequence[Mapping[str, Any]]) -> "Layout":
        """Return the layout with a guess from some documents for what is not named."""
        values: dict[str, list[str]] = {}
        for name, value in (leaf for source in sample for leaf in leaves(source)):
            if value not in (None, ""):
                values.setdefault(name, []).append(str(value))
        heading = _heading(state, values) if self.heading is None else self.heading
        taken = {heading, *(self.text or ()), state.metadata.id_field}
        usable = state.columns.sortable.keys() & state.columns.filterable.keys()
        free = {
            name: found
            for name, found in values.items()
            if mapped_name(name) in usable
            if name not in taken and _words(name)[-1] not in _CODES + _PROSE
            if not state.columns.varies(name)
        }
        facets = _first(_facets(state, free), _FACETS, _MOST_FACETS)
        orders = _first(_orders(state, free, len(sample)), _ORDERS, _MOST_ORDERS)
        return Layout(
            heading or None,
            self.text,
            facets if self.facets is None else self.facets,
            orders if self.sort is None else self.sort,
        )


def _heading(state: SearchState, values: _Values) -> str | None:
    """`Product Name` will do, but not `Brand Name`, whose values recur."""
    searched = state.metadata.searched
    exact = (field for name in _HEADINGS for field in searched if field.lower() == name)
    near = (
        field
        for field in searched
        if _rank(field, _HEADINGS) is not None and _rank(field, _CODES + _PROSE + _FACETS) is None
        if field in values and _repeats(values[field]) < _LEAST_REPEATS
    )
    return next(exact, None) or next(iter(_first(near, _HEADINGS, 1)), None)


def _facets(state: SearchState, values: _Values) -> Iterator[str]:
    for name, found in values.items():
        kind = state.columns.sortable[mapped_name(name)].forms[0].kind
        is_short = statistics.median(map(len, found)) <= _LONGEST_VALUE
        is_short &= statistics.median(len(each.split()) for each in found) <= _MOST_WORDS
        is_named = _rank(name, _FACETS) is not None
        recurs = is_named or _repeats(found) >= _LEAST_REPEATS
        if kind not in NUMBERS + DATES and is_short and recurs and len(set(found)) > 1:
            yield name


def _orders(state: SearchState, values: _Values, documents: int) -> Iterator[str]:
    """A field with several values in a document is a list, such as a vector."""
    for name, found in values.items():
        kind = state.columns.sortable[mapped_name(name)].forms[0].kind
        if kind in NUMBERS + DATES and len(set(found)) > 1 and len(found) <= documents:
            yield name


def _repeats(values: Sequence[str]) -> float:
    return 1 - len(set(values)) / len(values)


def _rank(field: str, names: Sequence[str]) -> int | None:
    """Return the position of the first of the names that is a word of a field's name."""
    return next((position for position, name in enumerate(names) if name in _words(field)), None)


def _words(field: str) -> list[str]:
    return [word.lower() for word in _WORD_BREAK.split(field) if word] or [field]


def _first(fields: Iterator[str], names: Sequence[str], count: int) -> tuple[str, ...]:
    """Return the first few: those with one of the names, and then the others as they came."""
    ranks = {field: _rank(field, names) for field in fields}
    ordered = sorted(ranks, key=lambda field: (ranks[field] is None, ranks[field] or 0))
    return tuple(ordered[:count])
