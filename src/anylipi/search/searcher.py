"""The entry point of searching: keeps an index's metadata fresh, plans queries and runs them."""

import math
import re
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

from anylipi.cluster import Cluster, check_search_name, path
from anylipi.errors import ClusterError, InputError
from anylipi.search.build import build_query
from anylipi.search.columns.filters import GivenFilters, to_clauses
from anylipi.search.dsl import ALL_SHARDS, Clause, Filters, filtered
from anylipi.search.hits import Hit, Ranking, Results
from anylipi.search.pages import Page, search_page
from anylipi.search.parameters import (
    BATCHES_AT_ONCE,
    LONGEST_STATE_LIFETIME,
    QUERIES_AT_ONCE,
    STATE_LIFETIME,
)
from anylipi.search.parse import check_page, check_query
from anylipi.search.plan import Plan
from anylipi.search.prepared import QueryRequest
from anylipi.search.raw_hits import with_derived
from anylipi.search.state import EXPENSIVE_QUERIES, SearchState, read_state
from anylipi.search.terms import Mode, WeightedQuery
from anylipi.search.weigh import weigh
from anylipi.terminal import progress

T = TypeVar("T")

_TOO_MANY_CLAUSES = re.compile("maxClauseCount|too many clauses")


class Searcher:
    """Searches one index, alias or pattern. Safe to share between threads."""

    def __init__(self, cluster: Cluster, name: str) -> None:
        check_search_name(name)
        self.cluster = cluster
        self.name = name
        self._state: SearchState | None = None
        self._reading = threading.Lock()

    def state(self, fresh: bool = False) -> SearchState:
        """Return the index's state. It is read again if `fresh`, or after `STATE_LIFETIME`."""
        old = self._state
        age = time.monotonic() - old.read_at if old and not fresh else math.inf
        if old and age < STATE_LIFETIME:
            return old
        if not (is_first := self._reading.acquire(False)) and old and age < LONGEST_STATE_LIFETIME:
            return old
        try:
            new = self._state = read_state(self.cluster, self.name, old)
        finally:
            if is_first:
                self._reading.release()
        return new

    def forget(self) -> None:
        """Invalidate the cached state and queries. Call this after a write."""
        if state := self._state:
            self._state = state._replace(read_at=-math.inf)
            state.queries.cache.clear()
            state.planner.expander.version = None

    def with_state(self, work: Callable[[SearchState], T]) -> T:
        """Return `work(state)`, with one retry after either of two cluster errors.

        If the name now points to other indices, as after a reindex, the retry has the new state. If
        the cluster forbids expensive queries, the retry uses no prefix or fuzzy queries.
        """
        state = self.state()
        try:
            return work(state)
        except ClusterError as error:
            if _TOO_MANY_CLAUSES.search(str(error)):
                raise InputError(
                    "the query and its filters have more clauses than the cluster allows; filter "
                    "by fewer values, or give dates as bounds such as added>=2020-06"
                ) from None
            if EXPENSIVE_QUERIES in str(error):
                state.planner.allows_expensive_queries = False
                return work(state)
            if self.state(fresh=True).indices == state.indices:
                raise
            return work(self.state())

    def clauses(self, given: GivenFilters) -> Filters:
        """Convert a caller's filters, such as `topic:food`, to query DSL."""
        return to_clauses(given, lambda: self.state().columns)

    def query(self, text: str, mode: Mode, filters: Filters) -> Clause:
        """Return the query DSL for a text, with the filters in it."""
        check_query(text)
        asked = QueryRequest(text, mode, filters, is_browsing=bool(filters) and not text.strip())
        return self.with_state(lambda state: state.queries.get(asked)).dsl(asked)

    def search(self, text: str, page: Page, mode: Mode, filters: Filters) -> Results:
        """Return a page of hits. `filters` are clauses that every hit must match."""
        check_query(text)
        check_page(page.size, page.offset)
        is_browsing = any((filters, page.sort, page.facets)) and not text.strip()
        asked = QueryRequest(text, mode, filters, is_browsing)
        return self.with_state(lambda state: search_page(state, asked, page, self.request))

    def highlight(
        self, text: str, hits: Sequence[Mapping[str, Any]], mode: Mode, filters: Filters
    ) -> list[Hit]:
        """Return highlighted `Hit`s for the raw hits of a search that used `query(text, ...)`."""
        check_query(text)

        def work(state: SearchState) -> list[Hit]:
            prepared = state.queries.get(QueryRequest(text, mode, filters))
            return list(map(prepared.highlighter, with_derived(hits, state, prepared.query)))

        return self.with_state(work)

    def plans(self, texts: Sequence[str]) -> list[Plan]:
        """Return a plan for each query. A plan can then be weighed with any weights."""
        return list(self._in_batches(texts, lambda state, batch: state.planner.plan(batch)))

    def rank(
        self, texts: Sequence[str], size: int, mode: Mode, filters: Filters
    ) -> Iterator[Ranking]:
        """Yield the ids and scores of each query's best hits."""
        check_page(size, 0)

        def work(state: SearchState, batch: Sequence[str]) -> list[Ranking]:
            return self.run(build_queries(state, batch, mode, filters), size)

        return self._in_batches(texts, work)

    def run(self, queries: Sequence[Clause], size: int) -> list[Ranking]:
        """Run built queries in one request, and return the ids and scores of their best hits."""
        options = {"size": size, "_source": False, "track_total_hits": False}
        searches = [{"query": query, **options} for query in queries]
        found = self.hits(searches, "hits.hits._id,hits.hits._score", **ALL_SHARDS)
        return list(map(_ranking, found))

    def request(self, search: Mapping[str, Any]) -> dict[str, Any]:
        """Send one search body to the index, and return the cluster's whole response."""
        body, params = self._scoped(search), {"allow_partial_search_results": False, **ALL_SHARDS}
        return dict(self.cluster.request("POST", path(self.name, "_search"), body, params))

    def hits(
        self, searches: Sequence[Mapping[str, Any]], keep: str, **options: str
    ) -> list[list[dict[str, Any]]]:
        """Send searches in one request, and return their raw hits. `keep` is the `filter_path`."""
        named = [(self.name, self._scoped(search)) for search in searches]
        responses = self.cluster.msearch(named, filter_path=keep, **options)
        return [response.get("hits", {}).get("hits", []) for response in responses]

    def _scoped(self, search: Mapping[str, Any]) -> dict[str, Any]:
        return (self._state or self.state()).view.target.scoped(search)

    def _in_batches(
        self, texts: Sequence[str], work: Callable[[SearchState, Sequence[str]], list[T]]
    ) -> Iterator[T]:
        def do(start: int) -> list[T]:
            batch = texts[start : start + QUERIES_AT_ONCE]
            return self.with_state(lambda state: work(state, batch))

        self.state()
        with (
            ThreadPoolExecutor(BATCHES_AT_ONCE) as pool,
            progress("searching", "queries", len(texts)) as advance,
        ):
            for results in pool.map(do, range(0, len(texts), QUERIES_AT_ONCE)):
                advance(len(results))
                yield from results


def build_queries(
    state: SearchState, texts: Sequence[str], mode: Mode, filters: Filters
) -> list[Clause]:
    """Return the query DSL of each text, with the filters in it."""
    return [
        filtered(build_query(each), filters) for each in weigh_queries(state, texts, mode, filters)
    ]


def weigh_queries(
    state: SearchState, texts: Sequence[str], mode: Mode, filters: Filters
) -> list[WeightedQuery]:
    """Plan each text, and weigh it with the index's stored weights."""
    plans = state.planner.plan(texts, filters, state.view.searched_among(mode.fields), mode.prefix)
    return [weigh(plan, state.weights, mode) for plan in plans]


def _ranking(hits: list[dict[str, Any]]) -> Ranking:
    """Keep only the best hit for each id. Indices may share an id, but a TREC run lists it once."""
    scores: dict[str, float] = {}
    for hit in hits:
        scores.setdefault(hit["_id"], hit["_score"])
    return list(scores.items())
