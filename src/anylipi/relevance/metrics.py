"""Ranking metrics, as trec_eval defines them. Any rating above 0 is relevant."""

import math
from collections.abc import Iterable, Mapping, Sequence

from anylipi.errors import InputError

# A first page of hits.
DEPTH = 10
NDCG, MRR, RECALL, PRECISION = (
    f"{name}@{DEPTH}" for name in ("ndcg", "mrr", "recall", "precision")
)
NO_HITS = "no_hits"
# The metrics for which higher is better.
QUALITIES = (NDCG, MRR, RECALL, PRECISION)
METRICS = (*QUALITIES, NO_HITS)

Scores = dict[str, float]


def score(ranked: Sequence[str], ratings: Mapping[str, float]) -> Scores:
    """Return every metric of one query. A document with no rating is not relevant.

    A query with no relevant document is right only if it finds nothing, and then scores 1.
    """
    gains = [max(ratings.get(document, 0), 0) for document in ranked[:DEPTH]]
    ideal = sorted((rating for rating in ratings.values() if rating > 0), reverse=True)
    if not ideal:
        return dict.fromkeys(METRICS, float(not ranked))
    ranks = [rank for rank, gain in enumerate(gains, 1) if gain]
    return {
        NDCG: _discounted(gains) / _discounted(ideal[:DEPTH]) if ranks else 0.0,
        MRR: 1 / ranks[0] if ranks else 0.0,
        RECALL: len(ranks) / len(ideal) if ranks else 0.0,
        PRECISION: len(ranks) / DEPTH,
        NO_HITS: float(not ranked),
    }


def mean(scores: Sequence[Scores]) -> Scores:
    """Return each metric's mean over some queries."""
    return {name: math.fsum(each[name] for each in scores) / len(scores) for name in METRICS}


def find_metric(name: str) -> str:
    """Return the full name of one of `QUALITIES`, given as `mrr` or `MRR@10`."""
    for metric in QUALITIES:
        if name.strip().lower() in (metric, metric.partition("@")[0]):
            return metric
    raise InputError(f"there is no metric {name!r} here; use one of {', '.join(QUALITIES)}")


def _discounted(gains: Iterable[float]) -> float:
    return sum(gain / math.log2(rank + 1) for rank, gain in enumerate(gains, 1))
