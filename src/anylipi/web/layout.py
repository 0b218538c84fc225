"""Chooses the page's heading, text, facet and sort fields: those given, or else a guess."""

import statistics
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from anylipi.mappings import field_names as names
from anylipi.mappings.fields import DOCUMENT, PAGE_NUMBER, is_passage, leaves, mapped_name
from anylipi.search.arguments import Names, listed_names
from anylipi.search.columns.catalog import DATES, NUMBERS
from anylipi.search.columns.groups import Grouping
from anylipi.search.columns.sorting import sort_options
from anylipi.search.state import SearchState

_MAX_FACETS, _MAX_SORTS = 5, 3
# A field makes a facet if its median value is at most this long, in characters and in words, and at
# least this share of its sampled values are repeats. One named like a facet needs no repeats.
_MAX_VALUE_LENGTH, _MAX_VALUE_WORDS, _MIN_REPEAT_SHARE = 40, 4, 0.3

_Values = Mapping[str, Sequence[str]]


class Layout(NamedTuple):
    """The fields that the page shows. None means guess; the page guesses `text` for each hit."""

    heading: str | None = None
    text: tuple[str, ...] | None = None
    facets: tuple[str, ...] | None = None
    sort: tuple[str, ...] | None = None
    group: str | None = None

    @classmethod
    def named(
        cls, heading: str | None, text: Names, facets: Names, sort: Names, group: str | None = None
    ) -> "Layout":
        """Build a layout from the options of `create_app`. An empty name or list means no field."""
        given = (None if each is None else listed_names(each) for each in (text, facets, sort))
        text, facets, sort = (each and tuple(filter(None, each)) for each in given)
        return cls(heading, text, facets, sort, group)

    def check(self, state: SearchState) -> None:
        """Raise InputError for a field that is missing, or cannot be counted or sorted as asked."""
        columns, searched = state.columns, state.metadata.searched
        for name in filter(None, (self.heading, *(self.text or ()))):
            if name not in columns and name not in searched:
                raise columns.refusal(name, "show", list(columns))
        for name in self.facets or ():
            columns.to_sort_or_count(name, "count")
        sort_options(self.sort or (), columns)
        if self.group:
            Grouping(self.group, columns)

    def with_guesses(self, state: SearchState, sample: Sequence[Mapping[str, Any]]) -> "Layout":
        """Return a copy whose unset fields, but for `text`, are guessed from sample documents."""
        values: dict[str, list[str]] = {}
        for name, value in (leaf for source in sample for leaf in leaves(source)):
            if value not in (None, ""):
                values.setdefault(name, []).append(str(value))
        heading = _guess_heading(state, values) if self.heading is None else self.heading
        has_passages = any(is_passage(each, state.metadata.id_field) for each in sample)
        can_group = has_passages and DOCUMENT in state.columns.sortable
        group = DOCUMENT * can_group if self.group is None else self.group
        taken = {heading, *(self.text or ()), state.metadata.id_field}
        taken |= {DOCUMENT, PAGE_NUMBER} if has_passages else set()
        usable = state.columns.sortable.keys() & state.columns.filterable.keys()
        candidates = {
            name: found
            for name, found in values.items()
            if mapped_name(name) in usable
            if name not in taken
            and names.words_of(name)[-1] not in names.CODE_WORDS + names.PROSE_WORDS
            if not state.columns.varies(name)
            and not state.columns.sortable[mapped_name(name)].nested
        }
        facets = names.best(_facet_candidates(state, candidates), names.FACET_WORDS)
        sorts = names.best(_sort_candidates(state, candidates, len(sample)), names.SORT_WORDS)
        return Layout(
            heading or None,
            self.text,
            facets[:_MAX_FACETS] if self.facets is None else self.facets,
            sorts[:_MAX_SORTS] if self.sort is None else self.sort,
            group or None,
        )


def _guess_heading(state: SearchState, values: _Values) -> str | None:
    """Return a searched field that is named like a title, and whose values are not labels."""
    for field in names.headings(state.metadata.searched):
        is_varied = field in values and _repeat_share(values[field]) < _MIN_REPEAT_SHARE
        if is_varied or field.lower() in names.HEADING_WORDS:
            return field
    return None


def _facet_candidates(state: SearchState, values: _Values) -> Iterator[str]:
    for name, found in values.items():
        is_short = statistics.median(map(len, found)) <= _MAX_VALUE_LENGTH
        is_short &= statistics.median(len(each.split()) for each in found) <= _MAX_VALUE_WORDS
        is_named = names.rank(name, names.FACET_WORDS) is not None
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
