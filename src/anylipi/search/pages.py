"""One page of results: its hits in the order that was asked for, and its facets."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from anylipi.search.build import build_query
from anylipi.search.columns.catalog import Column
from anylipi.search.columns.facets import Counts, Facets, Request, ranked
from anylipi.search.columns.filters import conjuncts, without_own
from anylipi.search.columns.sorting import sort_options
from anylipi.search.dsl import Clause, Filters, filtered
from anylipi.search.highlight import Highlighter
from anylipi.search.hits import Results
from anylipi.search.state import State
from anylipi.search.terms import WeightedQuery


class Page(NamedTuple):
    """Which hits are wanted, in which order, and the fields whose values are counted."""

    size: int = 10
    offset: int = 0
    sort: Sequence[str] = ()
    facets: Sequence[str] = ()


def dsl_of(query: WeightedQuery, filters: Filters, is_browsing: bool = False) -> Clause:
    """Return the query DSL with its filters. Whoever browses gets all that the filters show."""
    return filtered({"match_all": {}} if is_browsing else build_query(query), filters)


def search_page(
    state: State,
    page: Page,
    filters: Filters,
    weighted: Callable[[Filters], WeightedQuery],
    is_browsing: bool,
    request: Request,
) -> Results:
    """Return the page. `weighted` gives the query as it is behind some filters.

    A query names only the words that its filters show. So a facet whose field is filtered by is
    counted with a query of its own, made without that filter.
    """
    order = sort_options(page.sort, state.columns)
    columns = {name: state.columns.to_sort_or_count(name, "count") for name in page.facets}

    def widened(name: str, column: Column) -> Counts:
        others = without_own(filters, column)
        if len(others) == len(conjuncts(filters)):
            return Counts()
        dsl, facet = dsl_of(weighted(others), others, is_browsing), Facets({name: column})
        return facet.read(request({"query": dsl, "size": 0, **facet.options()}), dsl, request)[name]

    query, facets = weighted(filters), Facets(columns)
    dsl, extent = dsl_of(query, filters, is_browsing), {"size": page.size, "from": page.offset}
    answer = request(
        {"query": dsl, "track_total_hits": True, **extent, **order, **facets.options()}
    )
    counts = facets.read(answer, dsl, request)
    return Results(
        answer["hits"]["total"]["value"],
        list(map(Highlighter(state.description, query), answer["hits"]["hits"])),
        # A guess that a better match outside the filter would displace is a hit, and so counts.
        {name: ranked(counts[name] | widened(name, column)) for name, column in columns.items()},
    )
