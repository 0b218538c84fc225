"""Scores a run against a set's judgments."""

from statistics import fmean

from benchmarks import icu
from benchmarks.relevance.figures import HELD_OUT, MRR
from benchmarks.sets import QuerySet, reciprocal_ranks


def first_hit(run: icu.Run, of: QuerySet) -> dict[str, float]:
    """Return MRR@10 on all queries, and on the second, fourth... which were not tuned on."""
    ranks = reciprocal_ranks(run, of.relevant)
    return {MRR: fmean(ranks), HELD_OUT: fmean(ranks[1::2])}


def every_hit(run: icu.Run, of: QuerySet) -> dict[str, float]:
    """Return precision and recall over all hits, and silence if some queries have no judgments.

    A document judged 0 counts neither way, and one that is not judged is wrong. Precision is the
    mean over the judged queries that have a hit that counts. Silence is the share of the other
    queries that get no hits.
    """
    precisions, recalls, silences = [], [], []
    for query, hits in run.items():
        counted = {hit for hit, _ in hits} - of.neutral.get(query, set())
        if right := of.relevant.get(query):
            recalls.append(len(counted & right) / len(right))
            precisions += [len(counted & right) / len(counted)] if counted else []
        elif query not in of.neutral:
            silences.append(not hits)
    found = {"precision": fmean(precisions or [0]), "recall": fmean(recalls)}
    return found | ({"silence": fmean(silences)} if silences else {})
