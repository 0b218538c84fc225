"""Small constructors for query DSL, and a count of a query's clauses."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import orjson

from anylipi.search.parameters import PREFIX_EXPANSIONS

Clause = dict[str, Any]
Search = dict[str, Any]
# The user's filters as query DSL. Every hit must match all of them.
Filters = Sequence[Mapping[str, Any]]

# BM25 then takes its statistics from all shards, so a document scores the same on any of them.
ALL_SHARDS = {"search_type": "dfs_query_then_fetch"}
MATCH_NONE: Clause = {"match_none": {}}
_LEAVES = ("term", "terms", "span_term", "prefix", "match_phrase", "match_all", "match_none")


def idf(count: float, documents: int) -> float:
    """Return BM25's IDF for a document frequency."""
    return math.log(1 + (max(documents - count, 0) + 0.5) / (count + 0.5))


def terms(field: str, values: Sequence[str], score: float) -> Clause:
    """Match any of the values, with a constant score."""
    return {"terms": {field: list(values), "boost": round(score, 4)}}


def constant_score(clause: Clause, score: float) -> Clause:
    """Match what the clause matches, with a constant score."""
    return {"constant_score": {"filter": clause, "boost": round(score, 4)}}


def dis_max(clauses: Sequence[Clause]) -> Clause:
    """Match any of the clauses, and score as the best of them."""
    if len(clauses) < 2:
        return clauses[0] if clauses else dict(MATCH_NONE)
    return {"dis_max": {"queries": list(clauses)}}


def filtered(clause: Clause, filters: Filters) -> Clause:
    """Restrict a clause to the documents that match all the filters, without changing scores."""
    return {"bool": {"must": clause, "filter": list(filters)}} if filters else clause


def span_or(field: str, texts: Sequence[str]) -> Clause:
    """Match any of the texts. A text with spaces matches as consecutive words."""
    spans = [span_near([{"span_term": {field: word}} for word in text.split()]) for text in texts]
    return any_span(spans)


def any_span(spans: list[Clause]) -> Clause:
    """Match any of the spans."""
    return spans[0] if len(spans) == 1 else {"span_or": {"clauses": spans}}


def span_starts(field: str, characters: Sequence[str]) -> Clause:
    """Match a word that starts with any of the characters. The field must index its prefixes."""
    # If a user's template has left out `index_prefixes`, the rewrite still bounds the clauses.
    prefixes = ({field: {"value": each, "rewrite": "top_terms_8"}} for each in characters)
    return any_span([{"span_multi": {"match": {"prefix": each}}} for each in prefixes])


def expanded_prefix(field: str, start: str, most: int = PREFIX_EXPANSIONS) -> Clause:
    """Match the first `most` words with a prefix, on a cluster that forbids `prefix` queries."""
    options = {"query": start, "analyzer": "whitespace", "max_expansions": most}
    return {"match_phrase_prefix": {field: options}}


def span_not(span: Clause, field: str, texts: Sequence[str]) -> Clause:
    """Match the span, except where it overlaps one of the texts."""
    return {"span_not": {"include": span, "exclude": span_or(field, texts)}} if texts else span


def span_near(spans: Sequence[Clause], slop: int = 0, in_order: bool = True) -> Clause:
    """Match the spans with at most `slop` words between them. Ordered spans cannot overlap."""
    if len(spans) == 1:
        return spans[0]
    return {"span_near": {"clauses": list(spans), "slop": slop, "in_order": in_order}}


def count_leaves(clause: Clause | list[Clause]) -> int:
    """Return how many clauses a query counts for against the cluster's clause limit."""
    # Faster than walking the tree. A value cannot be mistaken for a key: JSON escapes its quotes.
    text = orjson.dumps(clause)
    expanded = PREFIX_EXPANSIONS * text.count(b'{"match_phrase_prefix":')
    # A `match` is counted by its option, since a `span_multi` has that key too.
    return (
        expanded
        + text.count(b',"operator":')
        + sum(text.count(f'{{"{leaf}":'.encode()) for leaf in _LEAVES)
    )
