"""The few shapes of query DSL that searches are made of, and their count against the limit."""

from collections.abc import Sequence
from typing import Any

import orjson

Clause = dict[str, Any]

NOTHING: Clause = {"match_none": {}}
_LEAVES = ("term", "terms", "span_term", "match_all", "match_none")


def any_term(field: str, values: Sequence[str], score: float) -> Clause:
    """Match any of the values, for a fixed score."""
    return {"terms": {field: list(values), "boost": round(score, 4)}}


def fixed(clause: Clause, score: float) -> Clause:
    """Match as the clause does, for a fixed score."""
    return {"constant_score": {"filter": clause, "boost": round(score, 4)}}


def best_of(clauses: Sequence[Clause]) -> Clause:
    """Match any of the clauses, for the best of their scores."""
    if len(clauses) < 2:
        return clauses[0] if clauses else dict(NOTHING)
    return {"dis_max": {"queries": list(clauses)}}


def in_a_row(field: str, places: Sequence[Sequence[str]]) -> Clause:
    """Match one of the values of each place, side by side and in order."""
    spans = [
        {"span_or": {"clauses": [{"span_term": {field: value}} for value in values]}}
        for values in places
    ]
    return {"span_near": {"clauses": spans, "slop": 0, "in_order": True}}


def count_leaves(clause: Clause | list[Clause]) -> int:
    """Return how many clauses the cluster counts in a query."""
    # Quicker than a walk. No value can pass for a key, since JSON escapes its quotation marks.
    text = orjson.dumps(clause)
    return sum(text.count(f'{{"{leaf}":'.encode()) for leaf in _LEAVES)
