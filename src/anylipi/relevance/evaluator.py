"""`Evaluator`: runs saved queries on one index, under any weights or as a baseline."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import orjson

from anylipi.cluster import Cluster
from anylipi.errors import InputError
from anylipi.messages import FEW, short_list
from anylipi.relevance.judgments import Judgments, SavedQuery, has_relevant, is_rated, label_of
from anylipi.relevance.metrics import DEPTH
from anylipi.relevance.runs import read_run, trec_id, with_spaces
from anylipi.relevance.searches import ResolvedSearch, SharedOptions, resolve
from anylipi.search.dsl import MATCH_NONE, Clause, filtered
from anylipi.search.hits import Ranking
from anylipi.search.parameters import MAX_CLAUSES, MAX_RESULTS
from anylipi.search.planning.plan import Plan
from anylipi.search.ranking.build import build_query
from anylipi.search.ranking.terms import WeightedQuery
from anylipi.search.ranking.weigh import weigh
from anylipi.search.searcher import Searcher
from anylipi.search.weights import Weights

_QUERIES_AT_ONCE = 100
_IDS_AT_ONCE = 1000
# How many hits are searched for rated ones, if only those are scored.
_CONDENSED_DEPTH = 50


class Evaluator:
    """Plans the saved queries once, and caches their rankings.

    `queries` are those that have a rating. Each is searched with its own options and the `shared`
    ones. `stored` are the index's own weights. `warnings` name the queries that are left out, and
    the judged ids that the index lacks.
    """

    def __init__(
        self, client: Any, index: str, judgments: Judgments, shared: SharedOptions | None = None
    ) -> None:
        self.searcher, shared = Searcher(Cluster(client), index), shared or SharedOptions()
        self.warnings: list[str] = []
        if not (rated := [query for query in judgments.queries if is_rated(query)]):
            raise InputError("no saved query has a rating; rate some hits first")
        unrated = [label_of(query) for query in judgments.queries if not is_rated(query)]
        self._warn("queries with no rating, which are left out", unrated)
        state = self.searcher.state()
        self.metadata, self.stored, self._state = state.metadata, state.weights, state
        self._searches = resolve(rated, shared, state)
        self.description, self._rated_only = shared.description, shared.rated_only
        self.is_strict = all(each.mode.strict for each in self._searches)
        # The concrete index of each judged id.
        self.indices: dict[str, str] = {}
        self.queries = self._check_ids(rated)
        self._rankings: dict[bytes, Ranking] = {}

    @cached_property
    def plans(self) -> list[Plan]:
        """Each query's plan: the costly part of a search, which no weight or filter changes."""
        alike = defaultdict[tuple[tuple[str, ...], bool], list[int]](list)
        for position, search in enumerate(self._searches):
            alike[search.fields, search.mode.prefix].append(position)
        plans: dict[int, Plan] = {}
        for (fields, prefix), positions in alike.items():
            texts = [self.queries[position].text for position in positions]
            plans.update(zip(positions, self.searcher.plans(texts, fields, prefix), strict=True))
        return [plans[position] for position in sorted(plans)]

    def weighted(self, weights: Weights, position: int, is_guessing: bool = True) -> WeightedQuery:
        """Return the weighted terms of one try of the query at this position."""
        search = self._searches[position]
        weights = self._state.effective(weights, search.boosts)
        return weigh(self.plans[position], weights, search.mode, is_guessing)

    def clauses(
        self, weights: Weights, positions: Iterable[int], is_guessing: bool = False
    ) -> dict[int, Clause]:
        """Return the query DSL of one try of the queries at these positions, with the filters."""
        return {
            n: filtered(
                build_query(self.weighted(weights, n, is_guessing)), self._searches[n].filters
            )
            for n in positions
        }

    def rank(self, weights: Weights, positions: Iterable[int]) -> list[Ranking]:
        """Rank the queries at these positions. A DSL that was run before is not sent again."""
        return self._first_pages(self._run(self.settled_clauses(weights, positions)))

    def settled_clauses(self, weights: Weights, positions: Iterable[int]) -> dict[int, Clause]:
        """Return the query DSL of the try that a search of each of these queries settles on."""
        first = self.clauses(weights, positions)
        empty = [position for position, hits in self._run(first).items() if not hits]
        return first | self.clauses(weights, empty, True)

    def rank_by_plain_match(self) -> list[Ranking]:
        """Rank every query by a plain `match` on the documents' own fields, with its filters."""
        own = self._state.view.target.members[-1]
        paths = {source: each.path for source, each in own.own_fields.items() if own.attached}

        def clause(query: SavedQuery, search: ResolvedSearch) -> Clause:
            searched = search.fields or self.metadata.searched
            if not (fields := list({paths.get(each, each): None for each in searched})):
                return MATCH_NONE
            text = " ".join(query.text.split()[: max(MAX_CLAUSES // len(fields), 1)])
            options = {"fields": fields, "type": "most_fields", "lenient": True}
            return filtered({"multi_match": {"query": text, **options}}, search.filters)

        clauses = dict(enumerate(map(clause, self.queries, self._searches)))
        return self._first_pages(self._run(clauses))

    def read_rankings(self, path: str | Path) -> list[Ranking]:
        """Return every query's ranking in an earlier run."""
        run = read_run(path)
        absent = [query for query in self.queries if trec_id(query.id) not in run]
        if len(absent) == len(self.queries):
            raise InputError(
                f"{path}: the run has none of these queries: its first is {next(iter(run))!r}, "
                f"and theirs is {trec_id(absent[0].id)!r}"
            )
        self._warn(
            f"queries with no hits in {path}", [label_of(q) for q in absent if has_relevant(q)]
        )
        rankings = []
        for query in self.queries:
            names = {trec_id(name): name for name in query.documents}
            ranking = run.get(trec_id(query.id), [])
            rankings.append([(names.get(name, name), score) for name, score in ranking])
        return self._first_pages(dict(enumerate(rankings)))

    def _first_pages(self, rankings: Mapping[int, Ranking]) -> list[Ranking]:
        """Return the hits that are scored, of the query at each position."""

        def page(query: SavedQuery, ranking: Ranking) -> Ranking:
            if self._rated_only and has_relevant(query):
                ranking = [hit for hit in ranking if query.documents.get(hit[0]) is not None]
            return ranking[:DEPTH]

        return [page(self.queries[position], each) for position, each in rankings.items()]

    def _run(self, clauses: Mapping[int, Clause]) -> dict[int, Ranking]:
        """Return the ranking of each clause, grouped and sorted as the query at its position is."""
        keys: dict[int, bytes] = {}
        new = defaultdict[bytes, dict[bytes, int]](dict)
        for position, clause in clauses.items():
            search = self._searches[position]
            layout = orjson.dumps([search.order, search.grouping and search.grouping.name])
            key = hashlib.blake2b(layout + orjson.dumps(clause), digest_size=16).digest()
            keys[position] = key
            if key not in self._rankings:
                new[layout][key] = position
        depth = _CONDENSED_DEPTH if self._rated_only else DEPTH
        for alike in (list(each.values()) for each in new.values()):
            search = self._searches[alike[0]]
            for start in range(0, len(alike), _QUERIES_AT_ONCE):
                batch = alike[start : start + _QUERIES_AT_ONCE]
                queries = [clauses[position] for position in batch]
                found = self.searcher.run(queries, depth, search.grouping, search.order)
                self._rankings.update(zip(map(keys.__getitem__, batch), found, strict=True))
        return {position: self._rankings[key] for position, key in keys.items()}

    def _check_ids(self, queries: list[SavedQuery]) -> list[SavedQuery]:
        """Warn of rated ids that the index lacks, and turn TREC's `%20` back into spaces."""
        rated = list({name: None for query in queries for name in query.ratings})
        names = list({*rated, *map(with_spaces, rated)})
        there = self.indices
        for start in range(0, len(names), _IDS_AT_ONCE):
            query = {"ids": {"values": names[start : start + _IDS_AT_ONCE]}}
            # Each of several indices may have an id.
            size = min(_IDS_AT_ONCE * len(self.searcher.state().indices), MAX_RESULTS)
            search = {"query": query, "size": size, "_source": False}
            hits = self.searcher.request(search)["hits"]["hits"]
            there |= {hit["_id"]: hit["_index"] for hit in hits}
        real = {n: with_spaces(n) for n in rated if n not in there and with_spaces(n) in there}
        missing = [name for name in rated if real.get(name, name) not in there]
        hint = " (are these its ids, and is it the right index?)" * (len(missing) == len(rated))
        self._warn(f"judged ids that the index {self.searcher.name!r} lacks{hint}", missing)
        return [SavedQuery(q.id, q.text, _renamed(q.documents, real), q.options) for q in queries]

    def _warn(self, what: str, examples: Sequence[str]) -> None:
        if examples:
            self.warnings.append(f"{what}: {short_list([*map(repr, examples)], FEW)}")


def _renamed(
    documents: Mapping[str, float | None], names: Mapping[str, str]
) -> dict[str, float | None]:
    return {names.get(name, name): rating for name, rating in documents.items()}
