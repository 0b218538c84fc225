"""Finding better weights, and measuring their gain on queries that had no part in finding them."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from anylipi.errors import InputError
from anylipi.relevance import knobs
from anylipi.relevance.ascent import Ascent, Floats
from anylipi.relevance.bench import Bench
from anylipi.relevance.evaluation import Evaluation, Outcome, intent_of, measure
from anylipi.relevance.judgments import Source, read_judgments
from anylipi.relevance.metrics import NDCG, find_metric, score
from anylipi.relevance.significance import TIE, RunComparison
from anylipi.relevance.stored import store_weights
from anylipi.search.dsl import count_leaves
from anylipi.search.weights import Weights
from anylipi.terminal import progress

FOLDS = 5
# With fewer distinct needs than this, hardly any gain could be told from noise.
LEAST_INTENTS = 10
# Trials after the survey, in each of the searches: as many as the budget allows, within these.
_FEWEST_TRIALS, _MOST_TRIALS = 4, 24
# Work is counted in clauses, not seconds, so that every machine finds the same weights. This is
# about a minute on two cores, for each 400 queries; a search itself costs as a few clauses do.
_BUDGET, _BUDGET_QUERIES, _SEARCH_COST = 1_200_000, 400, 12
_SMALLEST_SAMPLE = 60


@dataclass(frozen=True)
class Tuning:
    """`held_out` ranks each query under weights that were tuned without it.

    `found` were tuned on all of the queries, starting from `start`, which `before` measures.
    """

    start: Weights
    found: Weights
    before: Evaluation
    held_out: Evaluation
    comparison: RunComparison

    @property
    def improved(self) -> bool:
        """Whether the held-out gain is more than noise."""
        return self.comparison.gain > 0 and self.comparison.significant and self.found != self.start

    @property
    def weights(self) -> Weights:
        """The weights to use: those that were found, but only if their gain is real."""
        return self.found if self.improved else self.start


def tune(
    client: Any,
    index: str,
    judgments: Source,
    *,
    queries: str | Path | None = None,
    metric: str = NDCG,
    strict: bool = False,
    store: bool = False,
) -> Tuning:
    """Search for better weights. With `store`, a real gain is kept with the index.

    `judgments` and `queries` are as `evaluate` takes them.
    """
    bench = Bench(client, index, read_judgments(judgments, queries), strict)
    tuning = cross_validate(bench, find_metric(metric))
    if store and tuning.improved:
        store_weights(bench.index.cluster, index, tuning.weights)
    return tuning


def cross_validate(bench: Bench, metric: str) -> Tuning:
    """Tune once without each fold of the queries, to score that fold, and then once on them all."""
    folds = np.array(_folds([intent_of(query) for query in bench.queries]))
    start = bench.stored
    before = measure(bench, start, "before")
    ladders = knobs.ladders(start, bench.plans, bench.strict)
    surveyed = sum(len(ladder) - 1 for ladder in ladders.values())
    passes = _passes(bench)
    size = int(len(folds) * passes / (surveyed + (FOLDS + 1) * _FEWEST_TRIALS))
    sample = _sample(before, max(size, _SMALLEST_SAMPLE))
    spare = (passes * len(folds) / len(sample) - surveyed) / (FOLDS + 1)
    trials = int(min(max(spare, _FEWEST_TRIALS), _MOST_TRIALS))
    places, shares = list(sample), np.array(list(sample.values()))
    outcomes = {}
    with progress("tuning", "trials") as advance:
        scores = _scorer(bench, places, metric, advance)
        for fold in range(FOLDS):
            ascent = Ascent(scores, shares * (folds[places] != fold), ladders)
            weights = ascent.climb(start, trials)
            held = np.flatnonzero(folds == fold).tolist()
            for place, ranking in zip(held, bench.rank(weights, held), strict=True):
                outcomes[place] = Outcome.of(bench.queries[place], ranking, weights)
        found = Ascent(scores, shares, ladders).climb(start, trials)
    held_out = Evaluation(
        "tuned, held out", [outcomes[n] for n in sorted(outcomes)], bench.warnings
    )
    return Tuning(start, found, before, held_out, held_out.against(before, metric))


def _scorer(
    bench: Bench, places: list[int], metric: str, advance: Callable[[int], object]
) -> Callable[[Weights], Floats]:
    """The searches try many of the same weights, so each trial is made once, for all of them."""
    known: dict[frozenset[tuple[str, float]], Floats] = {}
    ratings = [bench.queries[place].ratings for place in places]

    def scores(weights: Weights) -> Floats:
        if (key := frozenset(knobs.flatten(weights).items())) not in known:
            ranked = ([name for name, _ in ranking] for ranking in bench.rank(weights, places))
            known[key] = np.array([each[metric] for each in map(score, ranked, ratings)])
            advance(1)
        return known[key]

    return scores


def _folds(intents: Sequence[tuple[str, ...]]) -> list[int]:
    """Queries that want the same documents share a fold, or one would give the other away."""
    distinct = sorted(set(intents), key=_shuffled)
    if len(distinct) < LEAST_INTENTS:
        raise InputError(
            f"tuning needs at least {LEAST_INTENTS} queries that want different documents, and "
            f"there are {len(distinct)}; a hundred or more are better"
        )
    fold = {intent: number % FOLDS for number, intent in enumerate(distinct)}
    return [fold[intent] for intent in intents]


def _passes(bench: Bench) -> float:
    """How often the budget allows every query to be ranked."""
    clauses = bench.clauses(bench.stored, range(len(bench.queries)))
    cost = _SEARCH_COST + count_leaves(clauses) / len(clauses)
    return _BUDGET / (cost * min(len(clauses), _BUDGET_QUERIES))


def _sample(before: Evaluation, size: int) -> dict[int, float]:
    """The places of the queries to tune on, each with how many queries it stands for.

    Only a flawed query can show a gain, so those get half of the room however few they are.
    """
    outcomes = before.outcomes
    order = sorted(range(len(outcomes)), key=lambda n: _shuffled(outcomes[n].query.text))
    flawed = [n for n in order if outcomes[n].scores[NDCG] < 1 - TIE]
    perfect = [n for n in order if outcomes[n].scores[NDCG] >= 1 - TIE]
    room = min(len(flawed), max(size // 2, size - len(perfect)))
    groups = ((flawed, flawed[:room]), (perfect, perfect[: size - room]))
    return {place: len(group) / len(taken) for group, taken in groups for place in taken}


def _shuffled(value: object) -> bytes:
    """An order that is the same in every run, and that the order of the file does not change."""
    return hashlib.sha256(ascii(value).encode()).digest()
