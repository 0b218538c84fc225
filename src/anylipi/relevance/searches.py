"""Turns each saved query's options, and those of the caller, into the parts of a search."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Self

from anylipi.errors import InputError
from anylipi.relevance.judgments import SavedQuery, label_of
from anylipi.relevance.options import SearchOptions
from anylipi.search.arguments import Names, checked_group, checked_mode
from anylipi.search.columns.filters import Filter, GivenFilters, to_clauses
from anylipi.search.columns.groups import Grouping
from anylipi.search.columns.sorting import sort_options
from anylipi.search.dsl import Filters
from anylipi.search.field_weights import chosen_fields
from anylipi.search.ranking.terms import Mode
from anylipi.search.state import SearchState


class SharedOptions(NamedTuple):
    """The options that the caller gives for every saved query.

    With `rated_only`, hits with no rating are skipped, which makes a condensed list.
    """

    mode: Mode = Mode()
    filters: tuple[Filter, ...] = ()
    group: str | None = None
    rated_only: bool = False

    @classmethod
    def checked(
        cls,
        strict: bool,
        all_words: bool,
        prefix: bool,
        min_match: float | None,
        fields: Names,
        filters: GivenFilters,
        group: str | None,
        rated_only: bool,
    ) -> Self:
        """Return the options for these arguments, which `evaluate` describes."""
        listed = (filters,) if isinstance(filters, Mapping | str) else tuple(filters or ())
        mode = checked_mode(strict, all_words, prefix, fields, min_match)
        return cls(mode, listed, checked_group(group), rated_only)

    @property
    def description(self) -> str:
        """The options in words, to follow a number of queries."""
        written = str(SearchOptions(self.mode, tuple(map(str, self.filters)), group=self.group))
        searched = f", searched with {written}" if written else ""
        return searched + ", without the hits that have no rating" * self.rated_only


class ResolvedSearch(NamedTuple):
    """Options that were checked against an index. `fields` is empty if all are searched."""

    mode: Mode
    fields: tuple[str, ...]
    boosts: dict[str, float]
    filters: Filters
    order: dict[str, Any]
    grouping: Grouping | None


def resolve(
    queries: Sequence[SavedQuery], shared: SharedOptions, state: SearchState
) -> list[ResolvedSearch]:
    """Return each query's search. Queries with the same options get the same object.

    The shared options add to a query's own. Where both give a value, its own is used.
    """
    columns, filters = state.columns, to_clauses(shared.filters, lambda: state.columns)

    def resolved(written: str) -> ResolvedSearch:
        own = SearchOptions.parse(written)
        mode = Mode._make(
            ours or theirs for ours, theirs in zip(own.mode, shared.mode, strict=True)
        )
        both = [*filters, *to_clauses(own.filters, lambda: columns)]
        fields, boosts = chosen_fields(mode.fields, state.view)
        group = own.group or shared.group
        return ResolvedSearch(
            mode,
            tuple(fields),
            boosts,
            both,
            sort_options(own.sort, columns, both),
            Grouping(group, columns) if group else None,
        )

    # An error in the shared options is not put down to a query.
    found = {"": resolved("")}
    for query in queries:
        try:
            found[query.options] = found.get(query.options) or resolved(query.options)
        except InputError as error:
            raise InputError(f"the saved query {label_of(query)!r}: {error}") from None
    return [found[query.options] for query in queries]
