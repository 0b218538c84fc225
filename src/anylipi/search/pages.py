"""Runs a search for one page of results, with its sort order and facets."""

from collections.abc import Sequence
from typing import NamedTuple

from anylipi.search.columns.catalog import MappedColumn
from anylipi.search.columns.clauses import conjuncts, without_filters_on
from anylipi.search.columns.facets import Counts, Facets, SendSearch, top_values
from anylipi.search.columns.sorting import sort_options
from anylipi.search.hits import Results
from anylipi.search.prepared import QueryRequest
from anylipi.search.state import SearchState


class Page(NamedTuple):
    """The range of hits to return, the fields to sort by, and the fields to facet on."""

    size: int = 10
    offset: int = 0
    sort: Sequence[str] = ()
    facets: Sequence[str] = ()


def search_page(
    state: SearchState, asked: QueryRequest, page: Page, request: SendSearch
) -> Results:
    """Return a page of a query's hits, with its facets.

    A facet ignores filters on its own field, so that its other values still show. Since a query has
    only the terms that its filters leave visible, such a facet needs a second query, planned
    without those filters.
    """
    order = sort_options(page.sort, state.columns, asked.filters)
    columns = {name: state.columns.to_sort_or_count(name, "count") for name in page.facets}

    def unfiltered_counts(name: str, column: MappedColumn) -> Counts:
        wider = asked._replace(filters=without_filters_on(asked.filters, column))
        if wider.filters == conjuncts(asked.filters):
            return Counts()
        facet = Facets({name: column}, wider.filters)
        prepared, answer = state.queries.search(wider, {"size": 0, **facet.options()})
        return facet.read(answer, prepared.dsl(wider), request)[name]

    facets, extent = Facets(columns, asked.filters), {"size": page.size, "from": page.offset}
    options = {"track_total_hits": True, **extent, **order, **facets.options()}
    prepared, answer = state.queries.search(asked, options)
    counts = facets.read(answer, prepared.dsl(asked), request) if columns else {}
    return Results(
        answer["hits"]["total"]["value"],
        list(map(prepared.highlighter, answer["hits"]["hits"])),
        # Take the larger of the two counts. The wider query may drop a guess that is a hit here.
        {
            name: top_values(column, asked.filters, counts[name], unfiltered_counts(name, column))
            for name, column in columns.items()
        },
    )
