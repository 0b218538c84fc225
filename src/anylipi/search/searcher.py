"""The entry point of searching: keeps an index's metadata fresh, plans queries and runs them."""

import math
import re
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from typing import Any, TypeVar

from anylipi.cluster import Cluster, check_search_name, path
from anylipi.errors import ClusterError, InputError
from anylipi.search.columns.filters import GivenFilters, to_clauses
from anylipi.search.columns.groups import Grouping
from anylipi.search.dsl import ALL_SHARDS, Clause, Filters, filtered
from anylipi.search.highlighting.raw_hits import with_derived
from anylipi.search.hits import Hit, Ranking, Results
from anylipi.search.pages import Page, search_page
from anylipi.search.parameters import (
    BATCHES_AT_ONCE,
    LONGEST_STATE_LIFETIME,
    QUERIES_AT_ONCE,
    STATE_LIFETIME,
    WATCHED_LIFETIME,
)
from anylipi.search.parsing.parse import check_page, check_query
from anylipi.search.planning.plan import Plan
from anylipi.search.ranking.build import build_query
from anylipi.search.ranking.terms import Mode
from anylipi.search.state import EXPENSIVE_QUERIES, SearchState, StaleStateError, read_state
from anylipi.search.tries import Tries, weigh_queries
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
        self._reading, self._written_at = threading.Lock(), -math.inf
        self._failure: tuple[float, ClusterError] | None = None

    def state(self, lifetime: float = STATE_LIFETIME) -> SearchState:
        """Return the index's state, read again if it is `lifetime` seconds old."""
        now, old = time.monotonic(), self._state
        # While one thread reads the state again, the others may use the old one for a little.
        leeway = LONGEST_STATE_LIFETIME - STATE_LIFETIME if self._reading.locked() else 0
        if old and lifetime and old.read_at > max(now - lifetime - leeway, self._written_at):
            return old
        return self._state_since(now - lifetime)

    def _state_since(self, moment: float) -> SearchState:
        """Return a state whose reading began no earlier than that moment."""
        asked_at = time.monotonic()
        with self._turn_to_read():
            if (state := self._state) and state.read_at > max(moment, self._written_at):
                return state
            # Threads that waited for a read that failed do not each repeat it.
            if self._failure and self._failure[0] > asked_at:
                raise self._failure[1]
            try:
                state = self._state = read_state(self.cluster, self.name, state)
            except ClusterError as error:
                self._failure = time.monotonic(), error
                raise
            return state

    @contextmanager
    def _turn_to_read(self) -> Iterator[None]:
        with ExitStack() as stack:
            # The thread that is reading may need this one's share of the processor.
            with self.cluster.waiting():
                stack.enter_context(self._reading)
            yield

    def forget(self) -> None:
        """Have the next search read the state again. Call this after a write."""
        self._written_at = time.monotonic()

    def with_state(self, work: Callable[[SearchState], T]) -> T:
        """Return `work(state)`, done again with a new state if that one proves to be stale.

        The work should send its first search with `state.send`, which saves a request. If the
        cluster forbids expensive queries, it is done again with no prefix queries.
        """
        known, asked_at = self._state, time.monotonic()
        lifetime = WATCHED_LIFETIME if known and known.is_watched else STATE_LIFETIME
        shared = self.state(lifetime)
        state = replace(shared, is_checked=shared.read_at >= asked_at)
        try:
            found = work(state)
            state.send([])
            return found
        except StaleStateError:
            shared = self._state_since(asked_at)
        except InputError:
            # The field that it names may be new.
            if (shared := self.state()).view == state.view:
                raise
        except ClusterError as error:
            if _TOO_MANY_CLAUSES.search(str(error)):
                raise InputError(
                    "the query and its filters have more clauses than the cluster allows; filter "
                    "by fewer values, or give dates as bounds such as added>=2020-06"
                ) from None
            if EXPENSIVE_QUERIES in str(error) and state.planner.allows_expensive_queries:
                state.planner.allows_expensive_queries = False
                return self.with_state(work)
            shared = self.state(0)
            if shared.view == state.view and shared.vocabulary == state.vocabulary:
                raise
        return work(replace(shared, is_checked=True))

    def clauses(self, given: GivenFilters) -> Filters:
        """Convert a caller's filters, such as `topic:food`, to query DSL."""
        return to_clauses(given, lambda: self.state().columns)

    def with_filters(self, given: GivenFilters, work: Callable[[SearchState, Filters], T]) -> T:
        """Do as `with_state` does, and give the work a caller's filters as query DSL."""
        kept = list(given) if isinstance(given, Iterator) else given
        return self.with_state(lambda state: work(state, to_clauses(kept, lambda: state.columns)))

    def query(self, text: str, mode: Mode, given: GivenFilters) -> Clause:
        """Return the query DSL that a search would settle on, with the filters in it."""
        check_query(text)

        def work(state: SearchState, filters: Filters) -> Clause:
            return Tries(state, text, mode, bool(filters) and not text.strip()).public(filters)

        return self.with_filters(given, work)

    def search(self, text: str, page: Page, mode: Mode, given: GivenFilters) -> Results:
        """Return a page of hits that match the filters."""
        check_query(text)
        check_page(page.size, page.offset)

        def work(state: SearchState, filters: Filters) -> Results:
            is_browsing = any((filters, page.sort, page.facets)) and not text.strip()
            return search_page(Tries(state, text, mode, is_browsing), filters, page, self.request)

        return self.with_filters(given, work)

    def highlight(
        self, text: str, hits: Sequence[Mapping[str, Any]], mode: Mode, given: GivenFilters
    ) -> list[Hit]:
        """Return highlighted `Hit`s for the raw hits of a search that used `query(text, ...)`."""
        check_query(text)

        def work(state: SearchState, filters: Filters) -> list[Hit]:
            prepared = Tries(state, text, mode).settled(filters)
            return prepared.highlighter(with_derived(hits, state, prepared.query))

        return self.with_filters(given, work)

    def plans(self, texts: Sequence[str], fields: Sequence[str], prefix: bool) -> list[Plan]:
        """Return a plan for each query. A plan can then be weighed with any weights."""
        return list(
            self._in_batches(texts, lambda state, batch: state.planner.plan(batch, fields, prefix))
        )

    def rank(
        self,
        texts: Sequence[str],
        size: int,
        mode: Mode,
        filters: Filters,
        group: str | None = None,
        guesses: bool = True,
    ) -> Iterator[Ranking]:
        """Yield the ids and scores of each query's best hits, with a second try if `guesses`."""
        check_page(size, 0)

        def work(state: SearchState, batch: Sequence[str]) -> list[Ranking]:
            grouping = Grouping(group, state.columns) if group else None
            found = self.run(build_queries(state, batch, mode, filters), size, grouping)
            if guesses and not mode.strict:
                empty = [text for text, hits in zip(batch, found, strict=True) if not hits]
                queries = build_queries(state, empty, mode, filters, True)
                again = iter(self.run(queries, size, grouping))
                found = [hits or next(again) for hits in found]
            return found

        return self._in_batches(texts, work)

    def run(
        self,
        queries: Sequence[Clause],
        size: int,
        grouping: Grouping | None = None,
        order: Mapping[str, Any] | None = None,
    ) -> list[Ranking]:
        """Run built queries in one request, and return the ids and scores of their first hits."""
        options = {"size": size, "_source": False, "track_total_hits": False, **(order or {})}
        searches = [{"query": query, **options} for query in queries]

        def send(bodies: Sequence[Mapping[str, Any]]) -> list[list[dict[str, Any]]]:
            return self.hits(bodies, "hits.hits._id,hits.hits._score", **ALL_SHARDS)

        return list(map(_ranking, grouping.hits(searches, send) if grouping else send(searches)))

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
    state: SearchState,
    texts: Sequence[str],
    mode: Mode,
    filters: Filters,
    is_guessing: bool = False,
) -> list[Clause]:
    """Return the query DSL of one try of each text, with the filters in it."""
    weighted = weigh_queries(state, texts, mode, is_guessing)
    return [filtered(build_query(each), filters) for each in weighted]


def _ranking(hits: list[dict[str, Any]]) -> Ranking:
    """Keep only the best hit for each id. Indices may share an id, but a TREC run lists it once."""
    scores: dict[str, float] = {}
    for hit in hits:
        scores.setdefault(hit["_id"], hit["_score"])
    return list(scores.items())
