"""Runs a query's two tries: its confident matches, and its guesses if those give no hit."""

import zlib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from anylipi.cluster import codec
from anylipi.cluster.adapter import ANY
from anylipi.mappings.fields import ROOT, Derived
from anylipi.search.dsl import ALL_SHARDS, Clause, Filters, filtered
from anylipi.search.field_weights import chosen_fields
from anylipi.search.highlighting.stored_keys import needs_spellings
from anylipi.search.planning.visible_terms import public_rewriter
from anylipi.search.ranking.build import build_query
from anylipi.search.ranking.terms import Mode, WeightedQuery
from anylipi.search.ranking.weigh import weigh
from anylipi.search.state import PreparedQuery, SearchState


class Settled(NamedTuple):
    """The try that a search settled on, its query DSL with the filters, and the response."""

    prepared: PreparedQuery
    dsl: Clause
    response: dict[str, Any]


class Tries:
    """The tries of one query. With `is_browsing`, it matches all that the filters allow."""

    def __init__(
        self, state: SearchState, text: str, mode: Mode, is_browsing: bool = False
    ) -> None:
        self.state, self._text, self._mode, self._is_browsing = state, text, mode, is_browsing

    def run(self, searches: Sequence[tuple[Filters, Mapping[str, Any]]]) -> list[Settled]:
        """Run searches, each given as its filters and the rest of its body."""
        first = self._prepared(False)
        may_guess = not (self._mode.strict or self._is_browsing)
        # A try that names no word needs no request.
        is_hopeless = may_guess and not first.query.can_match
        answers = {} if is_hopeless else dict(enumerate(self._send(first, searches)))
        empty = [n for n in range(len(searches)) if n not in answers or not _total(answers[n])]
        if may_guess and empty:
            second = self._prepared(True)
            if is_hopeless or second.encoded != first.encoded:
                answers.update(
                    zip(empty, self._send(second, [searches[n] for n in empty]), strict=True)
                )
        return [answers[number] for number in range(len(searches))]

    def hits(
        self, prepared: PreparedQuery, filters: Filters, bodies: Sequence[Mapping[str, Any]]
    ) -> list[list[dict[str, Any]]]:
        """Return the raw hits of further searches with one try."""
        found = self._send(prepared, [(filters, body) for body in bodies])
        return [each.response["hits"].get("hits", []) for each in found]

    def settled(self, filters: Filters) -> PreparedQuery:
        """Return the try that a search with these filters would settle on."""
        return self.run([(filters, ANY)])[0].prepared

    def public(self, filters: Filters) -> Clause:
        """Return that try's query DSL, naming only the words that its visible documents have."""
        query = self.settled(filters).query
        if self._is_browsing:
            return filtered({"match_all": {}}, filters)
        return filtered(build_query(only_visible(self.state, query, filters)), filters)

    def _prepared(self, is_guessing: bool) -> PreparedQuery:
        state, mode = self.state, self._mode
        key = self._text, mode, is_guessing, state.planner.allows_expensive_queries
        if not (found := state.queries.get(key)):
            (query,) = weigh_queries(state, [self._text], mode, is_guessing)
            found = PreparedQuery(
                query, state.metadata, codec.compact(codec.encode(build_query(query)))
            )
            # Counts that the cluster gave may change with any write.
            if state.vocabulary.has_counts:
                state.queries.put(key, found)
        return found

    def _send(
        self, prepared: PreparedQuery, searches: Sequence[tuple[Filters, Mapping[str, Any]]]
    ) -> list[Settled]:
        own = {"match_all": {}} if self._is_browsing else codec.decode(prepared.encoded)
        queries, target = (
            [filtered(own, filters) for filters, _ in searches],
            self.state.view.target,
        )
        # Replicas order equal scores differently. So every page of a query, from any process, must
        # go to the same ones. Other queries go to others.
        replicas = f"{zlib.crc32(codec.encode([self._text, list(searches[0][0])])):08x}"
        header = {"index": target.name, "preference": replicas, **ALL_SHARDS}
        bodies = ({"query": query, **x} for query, (_, x) in zip(queries, searches, strict=True))
        scoped = [(header, target.scoped(body)) for body in bodies]
        responses = self.state.send(scoped, _unneeded(self.state, prepared.query))
        return [Settled(prepared, *pair) for pair in zip(queries, responses, strict=True)]


def weigh_queries(
    state: SearchState, texts: Sequence[str], mode: Mode, is_guessing: bool = False
) -> list[WeightedQuery]:
    """Plan one try of each text, and weigh it with the index's stored weights."""
    fields, boosts = chosen_fields(mode.fields, state.view)
    weights = state.effective(state.weights, boosts)
    plans = state.planner.plan(texts, fields, mode.prefix, None if mode.strict else is_guessing)
    return [weigh(plan, weights, mode, is_guessing) for plan in plans]


def only_visible(state: SearchState, query: WeightedQuery, filters: Filters) -> WeightedQuery:
    """Return the query with clauses for only the words of visible documents. No score changes."""
    rows = [each.terms for each in (*query.words.values(), *query.excluded.values())]
    texts = {term.text for terms in (*rows, *query.joins.values()) for term in terms}
    texts.update(query.relations)
    visible = state.planner.visible(texts, list(query.fields), filters)
    if rewriter := query.rewriter:
        rewriter = public_rewriter(rewriter, visible, state.cluster, state.view.target, filters)
        # No document can be seen to have a stop word, and its place in a phrase must stay.
        counts = query.statistics.counts
        visible = {
            word: counts[word] for word in counts.keys() & rewriter.stop_words & texts
        } | visible
    return replace(query, statistics=replace(query.statistics, visible=visible), rewriter=rewriter)


def _unneeded(state: SearchState, query: WeightedQuery) -> list[str]:
    """Return the parts of a response that highlighting can do without, which are most of it.

    They are left out by `filter_path`, since source filtering reorders a document's fields.
    """
    kinds = [Derived.ISO, Derived.SOUNDEX]
    if not needs_spellings(query):
        kinds += [Derived.SPELLING, *[Derived.WORD] * state.view.is_current]
    return [f"hits.hits._source.{ROOT}.{kind}" for kind in kinds]


def _total(answer: Settled) -> int:
    return int(answer.response["hits"]["total"]["value"])
