"""Searching one index: it keeps the index's description fresh, plans queries and runs them."""

import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

from anylipi.cluster import Cluster, check_search_name, path
from anylipi.errors import ClusterError, InputError
from anylipi.search.clauses import Clause
from anylipi.search.highlights import Highlighter
from anylipi.search.hits import Results
from anylipi.search.plan import Plan
from anylipi.search.query import build_query
from anylipi.search.state import State, read_state
from anylipi.search.syntax import check_query
from anylipi.terminal import progress

T = TypeVar("T")
Ranking = list[tuple[str, float]]

# A cluster pages no further than this.
MAX_RESULTS = 10_000
# Seconds after which stored weights, known pairs and new fields are read again.
_FRESH_FOR = 1.0
# Queries that share their requests. Several batches are under way at once, so that the model works
# while the cluster does.
_QUERIES_AT_ONCE, _BATCHES_AT_ONCE = 50, 3


class Searcher:
    """Safe to share between threads. It remembers no words, so new ones are found at once."""

    def __init__(self, cluster: Cluster, name: str) -> None:
        check_search_name(name)
        self.cluster = cluster
        self.name = name
        # Until the cluster refuses a prefix or a fuzzy query.
        self.allows_expensive_queries = True
        self._state: State | None = None

    def state(self, fresh: bool = False) -> State:
        """Return what the index says of itself, read now or a moment ago."""
        old = self._state
        if old and not fresh and time.monotonic() - old.read_at < _FRESH_FOR:
            return old
        new = self._state = read_state(self.cluster, self.name, old)
        return new

    def forget(self) -> None:
        """Read the index's description again at the next search."""
        if self._state:
            self._state = self._state._replace(read_at=-_FRESH_FOR)

    def with_state(self, work: Callable[[State], T]) -> T:
        """Do work on the index, and once more if a reindex took its place meanwhile."""
        state = self.state()
        try:
            return work(state)
        except ClusterError:
            if self.state(fresh=True).indices == state.indices:
                raise
            return work(self.state())

    def query(self, text: str, strict: bool = False) -> Clause:
        """Return the query for a text."""
        check_query(text)
        return self.with_state(
            lambda state: build_query(state.planner.plan([text])[0], state.weights, strict)
        )

    def search(
        self,
        text: str,
        size: int = 10,
        offset: int = 0,
        strict: bool = False,
        filters: Sequence[Mapping[str, Any]] = (),
    ) -> Results:
        """Return a page of hits. `filters` are clauses that every hit must match."""
        check_query(text)
        check_page(size, offset)

        def work(state: State) -> Results:
            (plan,) = state.planner.plan([text])
            query = {"bool": {"must": build_query(plan, state.weights, strict), "filter": filters}}
            body = {"query": query, "size": size, "from": offset, "track_total_hits": True}
            found = self.request(body)["hits"]
            highlighter = Highlighter(state.description, plan, state.weights, strict)
            return Results(found["total"]["value"], list(map(highlighter, found["hits"])))

        return self.with_state(work)

    def plans(self, texts: Sequence[str]) -> list[Plan]:
        """Return the plans of many queries, to be ranked under any weights."""
        return list(self._in_batches(texts, lambda state, batch: state.planner.plan(batch)))

    def rank(self, texts: Sequence[str], size: int = 10, strict: bool = False) -> Iterator[Ranking]:
        """Yield the ids and scores of each query's best hits."""
        check_page(size, 0)

        def work(state: State, batch: Sequence[str]) -> list[Ranking]:
            plans = state.planner.plan(batch)
            return self.run([build_query(plan, state.weights, strict) for plan in plans], size)

        return self._in_batches(texts, work)

    def run(self, queries: Sequence[Clause], size: int = 10) -> list[Ranking]:
        """Return the ids and scores of the best hits of ready queries, in one request."""
        options = {"size": size, "_source": False, "track_total_hits": False}
        searches = [{"query": query, **options} for query in queries]
        return [_ranking(hits) for hits in self.hits(searches, "hits.hits._id,hits.hits._score")]

    def request(self, search: Mapping[str, Any]) -> dict[str, Any]:
        """Return the cluster's whole answer to one search of the name's documents."""
        body, params = self._scoped(search), {"allow_partial_search_results": False}
        return dict(self.cluster.request("POST", path(self.name, "_search"), body, params))

    def hits(self, searches: Sequence[Mapping[str, Any]], keep: str) -> list[list[dict[str, Any]]]:
        """Return the hits of each search, with the parts that `keep` names, in one request."""
        named = [(self.name, self._scoped(search)) for search in searches]
        responses = self.cluster.msearch(named, filter_path=keep)
        return [response.get("hits", {}).get("hits", []) for response in responses]

    def _scoped(self, search: Mapping[str, Any]) -> dict[str, Any]:
        return (self._state or self.state()).view.target.scoped(search)

    def _in_batches(
        self, texts: Sequence[str], work: Callable[[State, Sequence[str]], list[T]]
    ) -> Iterator[T]:
        def do(start: int) -> list[T]:
            batch = texts[start : start + _QUERIES_AT_ONCE]
            return self.with_state(lambda state: work(state, batch))

        self.state()
        with (
            ThreadPoolExecutor(_BATCHES_AT_ONCE) as pool,
            progress("searching", "queries", len(texts)) as advance,
        ):
            for results in pool.map(do, range(0, len(texts), _QUERIES_AT_ONCE)):
                advance(len(results))
                yield from results


def _ranking(hits: list[dict[str, Any]]) -> Ranking:
    """Several indices may have an id, and a run can name it only once."""
    scores: dict[str, float] = {}
    for hit in hits:
        scores.setdefault(hit["_id"], hit["_score"])
    return list(scores.items())


def check_page(size: int, offset: int) -> None:
    """Refuse a page that no cluster would give."""
    if size < 0 or offset < 0:
        raise InputError("a page's size and offset cannot be negative")
    if size + offset > MAX_RESULTS:
        raise InputError(f"a search reaches only its first {MAX_RESULTS:,} hits")
