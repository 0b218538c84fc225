"""`Evaluator`: runs saved queries on one index, under any weights or as a baseline."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import orjson

from anylipi.errors import InputError
from anylipi.files.notices import short_list
from anylipi.index.internal import InternalIndex
from anylipi.relevance.judgments import Judgments, SavedQuery
from anylipi.relevance.metrics import DEPTH
from anylipi.relevance.runs import read_run, trec_id, with_spaces
from anylipi.search.dsl import MATCH_NONE, Clause
from anylipi.search.hits import Ranking
from anylipi.search.parameters import MAX_CLAUSES, MAX_RESULTS
from anylipi.search.planning.plan import Plan
from anylipi.search.ranking.build import build_query
from anylipi.search.ranking.terms import Mode, WeightedQuery
from anylipi.search.ranking.weigh import weigh
from anylipi.search.weights import Weights

_QUERIES_AT_ONCE = 100
_IDS_AT_ONCE = 1000
# How many queries or ids a warning quotes.
_EXAMPLES = 3


class Evaluator:
    """Plans the saved queries once, and caches their rankings.

    `queries` are those that have a relevant document. `stored` are the index's own weights.
    `warnings` name the queries that are left out, and the judged ids that the index lacks.
    """

    def __init__(self, client: Any, index: str, judgments: Judgments, strict: bool = False) -> None:
        self.index, self.strict = InternalIndex(client, index), strict
        self.warnings: list[str] = []
        answered = [q for q in judgments.queries if any(r > 0 for r in q.ratings.values())]
        if not answered:
            raise InputError("no saved query has a document rated above 0; rate some first")
        kept = {query.id for query in answered}
        left_out = [query.text for query in judgments.queries if query.id not in kept]
        self._warn("queries with no rating above 0, which are left out", left_out)
        state = self.index.state()
        self.metadata, self.stored, self._state = state.metadata, state.weights, state
        # The concrete index of each judged id.
        self.indices: dict[str, str] = {}
        self.queries = self._check_ids(answered)
        self._rankings: dict[bytes, Ranking] = {}

    @cached_property
    def plans(self) -> list[Plan]:
        """Each query's plan: the costly part of a search, which no weight changes."""
        return self.index.plans([query.text for query in self.queries])

    def weighted(self, weights: Weights, position: int, is_guessing: bool = True) -> WeightedQuery:
        """Return the weighted terms of one try of the query at this position."""
        weights = self._state.effective(weights)
        return weigh(self.plans[position], weights, Mode(strict=self.strict), is_guessing)

    def clauses(
        self, weights: Weights, positions: Iterable[int], is_guessing: bool = False
    ) -> list[Clause]:
        """Return the query DSL of one try of the queries at these positions."""
        return [
            build_query(self.weighted(weights, position, is_guessing)) for position in positions
        ]

    def rank(self, weights: Weights, positions: Iterable[int]) -> list[Ranking]:
        """Rank the queries at these positions. A DSL that was run before is not sent again."""
        positions = list(positions)
        found = self._run(self.clauses(weights, positions))
        empty = [position for position, hits in zip(positions, found, strict=True) if not hits]
        again = iter(self._run(self.clauses(weights, empty, True)))
        return [hits or next(again) for hits in found]

    def settled_clauses(self) -> list[Clause]:
        """Return the query DSL that a search of each query settles on, under the stored weights."""
        first = self.clauses(self.stored, range(len(self.queries)))
        return [
            clause if hits else self.clauses(self.stored, [position], True)[0]
            for position, (clause, hits) in enumerate(zip(first, self._run(first), strict=True))
        ]

    def rank_by_plain_match(self) -> list[Ranking]:
        """Rank every query by a plain `match` on the documents' own fields."""
        own = self._state.view.target.members[-1]
        paths = {source: each.path for source, each in own.own_fields.items() if own.attached}
        if not (fields := list({paths.get(each, each): None for each in self.metadata.searched})):
            return self._run([MATCH_NONE] * len(self.queries))
        most = max(MAX_CLAUSES // len(fields), 1)
        texts = [" ".join(query.text.split()[:most]) for query in self.queries]
        options = {"fields": fields, "type": "most_fields", "lenient": True}
        return self._run([{"multi_match": {"query": text, **options}} for text in texts])

    def read_rankings(self, path: str | Path) -> list[Ranking]:
        """Return every query's ranking in an earlier run."""
        run = read_run(path)
        absent = [query for query in self.queries if trec_id(query.id) not in run]
        if len(absent) == len(self.queries):
            raise InputError(
                f"{path}: the run has none of these queries: its first is {next(iter(run))!r}, "
                f"and theirs is {trec_id(absent[0].id)!r}"
            )
        self._warn(f"queries with no hits in {path}", [q.text for q in absent])
        rankings = []
        for query in self.queries:
            names = {trec_id(name): name for name in query.documents}
            ranking = run.get(trec_id(query.id), [])[:DEPTH]
            rankings.append([(names.get(name, name), score) for name, score in ranking])
        return rankings

    def _run(self, clauses: Sequence[Clause]) -> list[Ranking]:
        keys = [hashlib.blake2b(orjson.dumps(each), digest_size=16).digest() for each in clauses]
        asked = dict(zip(keys, clauses, strict=True))
        new = [key for key in asked if key not in self._rankings]
        for start in range(0, len(new), _QUERIES_AT_ONCE):
            batch = new[start : start + _QUERIES_AT_ONCE]
            found = self.index.run([asked[key] for key in batch], DEPTH)
            self._rankings.update(zip(batch, found, strict=True))
        return [self._rankings[key] for key in keys]

    def _check_ids(self, queries: list[SavedQuery]) -> list[SavedQuery]:
        """Warn of rated ids that the index lacks, and turn TREC's `%20` back into spaces."""
        rated = list({name: None for query in queries for name in query.ratings})
        names = list({*rated, *map(with_spaces, rated)})
        there = self.indices
        for start in range(0, len(names), _IDS_AT_ONCE):
            query = {"ids": {"values": names[start : start + _IDS_AT_ONCE]}}
            # Each of several indices may have an id.
            size = min(_IDS_AT_ONCE * len(self.index.state().indices), MAX_RESULTS)
            search = {"query": query, "size": size, "_source": False}
            hits = self.index.request(search)["hits"]["hits"]
            there |= {hit["_id"]: hit["_index"] for hit in hits}
        real = {n: with_spaces(n) for n in rated if n not in there and with_spaces(n) in there}
        missing = [name for name in rated if real.get(name, name) not in there]
        hint = " (are these its ids, and is it the right index?)" * (len(missing) == len(rated))
        self._warn(f"judged ids that the index {self.index.name!r} lacks{hint}", missing)
        return [query._replace(documents=_renamed(query.documents, real)) for query in queries]

    def _warn(self, what: str, examples: Sequence[str]) -> None:
        if examples:
            self.warnings.append(f"{what}: {short_list([*map(repr, examples)], _EXAMPLES)}")


def _renamed(
    documents: Mapping[str, float | None], names: Mapping[str, str]
) -> dict[str, float | None]:
    return {names.get(name, name): rating for name, rating in documents.items()}
