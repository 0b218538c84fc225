"""Chooses the page's heading, text, facet and sort fields: those given, or else a guess."""

import re
import statistics
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from anylipi.index import Names, listed_names
from anylipi.mappings.fields import leaves, mapped_name
from anylipi.search.columns.catalog import DATES, NUMBERS
from anylipi.search.columns.sorting import sort_options
from anylipi.search.state import SearchState

# Words in a field's name that suggest its role. Within a list, earlier words are preferred.
_HEADING_WORDS = ("title", "name", "headline", "heading", "product", "item", "नाम", "शीर्षक")
_FACET_WORDS = ("category", "brand", "type", "topic", "language", "tags", "author", "state", "city")
_SORT_WORDS = ("price", "mrp", "cost", "amount", "मूल्य", "कीमत", "rating", "date", "year")
# A field whose name ends in one of these is never guessed as a facet or a sort.
_PROSE_WORDS = (
    *("description", "desc", "details", "text", "body", "summary", "content", "notes", "विवरण"),
)
_CODE_WORDS = (
    *("id", "no", "number", "code", "sku", "isbn", "ean", "barcode", "pin", "pincode", "zip"),
    *("phone", "mobile", "lat", "lon", "lng", "latitude", "longitude", "url", "link", "image"),
)
_MAX_FACETS, _MAX_SORTS = 5, 3
# A field makes a facet if its median value is at most this long, in characters and in words, and at
# least this share of its sampled values are repeats. One named like a facet needs no repeats.
_MAX_VALUE_LENGTH, _MAX_VALUE_WORDS, _MIN_REPEAT_SHARE = 40, 4, 0.3
_WORD_BREAK = re.compile(r"[\s_.:()/-]+|(?<=[a-z])(?=[A-Z])")

_Values = Mapping[str, Sequence[str]]


class Layout(NamedTuple):
    """The fields that the page shows. None means guess; the page guesses `text` for each hit."""

    heading: str | None = None
    text: tuple[str, ...] | None = None
    facets: tuple[str, ...] | None = None
    sort: tuple[str, ...] | None = None

    @classmethod
    def named(cls, heading: str | None, text: Names, facets: Names, sort: Names) -> "Layout":
        """Build a layout from the options of `create_app`. An empty name or list means no field."""
        given = (None if each is None else listed_names(each) for each in (text, facets, sort))
        return cls(heading, *(names and tuple(filter(None, names)) for names in given))

    def check(self, state: SearchState) -> None:
        """Raise InputError for a field that is missing, or cannot be counted or sorted as asked."""
        columns, searched = state.columns, state.metadata.searched
        for name in filter(None, (self.heading, *(self.text or ()))):
            if name not in columns and name not in searched:
                raise columns.refusal(name, "show", list(columns))
        for name in self.facets or ():
            columns.to_sort_or_count(name, "count")
        sort_options(self.sort or (), columns)

    def with_guesses(self, state: SearchState, sample: Sequence[Mapping[str, Any]]) -> "Layout":
        """Return a copy whose unset heading, facets and sort are guessed from sample documents."""
        values: dict[str, list[str]] = {}
        for name, value in (leaf for source in sample for leaf in leaves(source)):
            if value not in (None, ""):
                values.setdefault(name, []).append(str(value))
        heading = _guess_heading(state, values) if self.heading is None else self.heading
        taken = {heading, *(self.text or ()), state.metadata.id_field}
        usable = state.columns.sortable.keys() & state.columns.filterable.keys()
        candidates = {
            name: found
            for name, found in values.items()
            if mapped_name(name) in usable
            if name not in taken and _words(name)[-1] not in _CODE_WORDS + _PROSE_WORDS
            if not state.columns.varies(name)
            and not state.columns.sortable[mapped_name(name)].nested
        }
        facets = _best(_facet_candidates(state, candidates), _FACET_WORDS, _MAX_FACETS)
        sorts = _best(_sort_candidates(state, candidates, len(sample)), _SORT_WORDS, _MAX_SORTS)
        return Layout(
            heading or None,
            self.text,
            facets if self.facets is None else self.facets,
            sorts if self.sort is None else self.sort,
        )


def _guess_heading(state: SearchState, values: _Values) -> str | None:
    """Return a searched field named like a title: `Product Name`, but not `Brand Name`."""
    searched = state.metadata.searched
    exact = (field for name in _HEADING_WORDS for field in searched if field.lower() == name)
    near = (
        field
        for field in searched
        if _rank(field, _HEADING_WORDS) is not None
        and _rank(field, _CODE_WORDS + _PROSE_WORDS + _FACET_WORDS) is None
        if field in values and _repeat_share(values[field]) < _MIN_REPEAT_SHARE
    )
    return next(exact, None) or next(iter(_best(near, _HEADING_WORDS, 1)), None)


def _facet_candidates(state: SearchState, values: _Values) -> Iterator[str]:
    for name, found in values.items():
        is_short = statistics.median(map(len, found)) <= _MAX_VALUE_LENGTH
        is_short &= statistics.median(len(each.split()) for each in found) <= _MAX_VALUE_WORDS
        is_named = _rank(name, _FACET_WORDS) is not None
        recurs = is_named or _repeat_share(found) >= _MIN_REPEAT_SHARE
        if not _is_scale(state, name) and is_short and recurs and len(set(found)) > 1:
            yield name


def _sort_candidates(state: SearchState, values: _Values, documents: int) -> Iterator[str]:
    """Yield number and date fields that vary. Skip lists, such as vectors, by their value count."""
    for name, found in values.items():
        if _is_scale(state, name) and len(set(found)) > 1 and len(found) <= documents:
            yield name


def _is_scale(state: SearchState, name: str) -> bool:
    """Say whether a field has numbers or dates. Sizes such as `500 g` are choices instead."""
    column = state.columns.sortable[mapped_name(name)]
    has_unit = column.notation and column.notation.unit
    return column.forms[0].kind in NUMBERS + DATES and not has_unit


def _repeat_share(values: Sequence[str]) -> float:
    return 1 - len(set(values)) / len(values)


def _rank(field: str, names: Sequence[str]) -> int | None:
    """Return the position in `names` of the first one that is a word of `field`, if any."""
    return next((position for position, name in enumerate(names) if name in _words(field)), None)


def _words(field: str) -> list[str]:
    return [word.lower() for word in _WORD_BREAK.split(field) if word] or [field]


def _best(fields: Iterator[str], names: Sequence[str], count: int) -> tuple[str, ...]:
    """Return up to `count` fields: those that contain one of `names` first, then the others."""
    ranks = {field: _rank(field, names) for field in fields}
    ordered = sorted(ranks, key=lambda field: (ranks[field] is None, ranks[field] or 0))
    return tuple(ordered[:count])
