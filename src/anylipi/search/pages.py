"""Runs a search for one page of results, with its sort order, facets and groups."""

from collections.abc import Sequence
from contextlib import nullcontext
from functools import partial
from typing import NamedTuple

from anylipi.search.columns.clauses import conjuncts, without_filters_on
from anylipi.search.columns.facets import Counts, Facets, SendSearch, top_values
from anylipi.search.columns.groups import Grouping
from anylipi.search.columns.sorting import sort_options
from anylipi.search.dsl import Filters
from anylipi.search.hits import Results
from anylipi.search.tries import Tries


class Page(NamedTuple):
    """The range of hits to return, and the fields to sort by, to facet on and to group by."""

    size: int = 10
    offset: int = 0
    sort: Sequence[str] = ()
    facets: Sequence[str] = ()
    group: str | None = None


def search_page(tries: Tries, filters: Filters, page: Page, request: SendSearch) -> Results:
    """Return a page of a query's hits, with its facets.

    A facet ignores filters on its own field, so that its other values still show. Such a facet has
    a search of its own, in the same request.
    """
    catalog = tries.state.columns
    order = sort_options(page.sort, catalog, filters)
    columns = {name: catalog.to_sort_or_count(name, "count") for name in page.facets}
    wider = {name: without_filters_on(filters, column) for name, column in columns.items()}
    wider = {name: left for name, left in wider.items() if left != conjuncts(filters)}
    grouping = Grouping(page.group, catalog) if page.group else None
    facets = Facets(columns, filters, grouping)
    others = {name: Facets({name: columns[name]}, left, grouping) for name, left in wider.items()}
    options = {"size": page.size, "from": page.offset, "track_total_hits": True, **order}
    searches = [(wider[name], {"size": 0, **each.options()}) for name, each in others.items()]
    body = options | facets.options()
    with grouping.explaining() if grouping else nullcontext():
        own, *rest = tries.run(
            [(filters, grouping.added_to(body) if grouping else body), *searches]
        )
    counts = facets.read(own.response, own.dsl, request) if columns else {}
    unfiltered = {
        name: each.read(found.response, found.dsl, request)[name]
        for (name, each), found in zip(others.items(), rest, strict=True)
    }
    total, hits = own.response["hits"]["total"]["value"], own.response["hits"].get("hits", [])
    if grouping:
        total = grouping.count(own.response["aggregations"])
        if grouping.is_partial(own.response["aggregations"]):
            (hits,) = grouping.hits([options], partial(tries.hits, own.prepared, filters))
    return Results(
        total,
        own.prepared.highlighter(hits),
        # Take the larger of the two counts, since only the filtered search may have guessed.
        {
            name: top_values(column, filters, counts[name], unfiltered.get(name, Counts()))
            for name, column in columns.items()
        },
        own.prepared.query.is_guessing and total > 0,
    )
