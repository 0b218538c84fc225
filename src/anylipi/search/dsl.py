"""The few shapes of query DSL that searches are made of, and their count against the limit."""

from collections.abc import Mapping, Sequence
from typing import Any

import orjson

from anylipi.search.parameters import PREFIX_EXPANSIONS

Clause = dict[str, Any]
Search = dict[str, Any]
# Clauses of the user's own, which every hit must match.
Filters = Sequence[Mapping[str, Any]]

# BM25 then takes its statistics from all shards, so a document scores the same on any of them.
ALL_SHARDS = {"search_type": "dfs_query_then_fetch"}
MATCH_NONE: Clause = {"match_none": {}}
_LEAVES = ("term", "terms", "span_term", "prefix", "match_all", "match_none")


def terms(field: str, values: Sequence[str], score: float) -> Clause:
    """Match any of the values, for a fixed score."""
    return {"terms": {field: list(values), "boost": round(score, 4)}}


def constant_score(clause: Clause, score: float) -> Clause:
    """Match as the clause does, for a fixed score."""
    return {"constant_score": {"filter": clause, "boost": round(score, 4)}}


def dis_max(clauses: Sequence[Clause]) -> Clause:
    """Match any of the clauses, for the best of their scores."""
    if len(clauses) < 2:
        return clauses[0] if clauses else dict(MATCH_NONE)
    return {"dis_max": {"queries": list(clauses)}}


def filtered(clause: Clause, filters: Filters) -> Clause:
    """Match and score as the clause does, where all of the filters hold."""
    return {"bool": {"must": clause, "filter": list(filters)}} if filters else clause


def span_or(field: str, texts: Sequence[str]) -> Clause:
    """Match any of the texts, each a word or a row of words between spaces."""
    spans = [span_near([{"span_term": {field: word}} for word in text.split()]) for text in texts]
    return any_span(spans)


def any_span(spans: list[Clause]) -> Clause:
    """Match any of the spans."""
    return spans[0] if len(spans) == 1 else {"span_or": {"clauses": spans}}


def span_starts(field: str, characters: Sequence[str]) -> Clause:
    """Match a word that starts with any of the characters. The field must index its prefixes."""
    # Where a user's template has mapped it otherwise, this keeps the query within the limit.
    prefixes = ({field: {"value": each, "rewrite": "top_terms_8"}} for each in characters)
    return any_span([{"span_multi": {"match": {"prefix": each}}} for each in prefixes])


def expanded_prefix(field: str, start: str, most: int = PREFIX_EXPANSIONS) -> Clause:
    """Match the first `most` words that start so, on a cluster that allows no prefix query."""
    options = {"query": start, "analyzer": "whitespace", "max_expansions": most}
    return {"match_phrase_prefix": {field: options}}


def span_not(span: Clause, field: str, texts: Sequence[str]) -> Clause:
    """Match the span wherever it is none of the texts."""
    return {"span_not": {"include": span, "exclude": span_or(field, texts)}} if texts else span


def span_near(spans: Sequence[Clause], slop: int = 0, in_order: bool = True) -> Clause:
    """Match the spans with at most `slop` other words among them. In order, they cannot overlap."""
    if len(spans) == 1:
        return spans[0]
    return {"span_near": {"clauses": list(spans), "slop": slop, "in_order": in_order}}


def count_leaves(clause: Clause | list[Clause]) -> int:
    """Return how many clauses the cluster counts in a query."""
    # Quicker than a walk. No value can pass for a key, since JSON escapes its quotation marks.
    text = orjson.dumps(clause)
    expanded = PREFIX_EXPANSIONS * text.count(b'{"match_phrase_prefix":')
    return expanded + sum(text.count(f'{{"{leaf}":'.encode()) for leaf in _LEAVES)
