"""`tune`: searches for better weights, and measures their gain by cross-validation."""

import hashlib
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TextIO

import numpy as np

from anylipi.errors import InputError
from anylipi.index import Index
from anylipi.relevance.ascent import Ascent, Floats
from anylipi.relevance.evaluator import Evaluator
from anylipi.relevance.grid import grid_around
from anylipi.relevance.judgments import GivenJudgments, label_of, read_judgments
from anylipi.relevance.metrics import NDCG, find_metric, score
from anylipi.relevance.outputs import check_outputs, open_output
from anylipi.relevance.report import write_report
from anylipi.relevance.results import Evaluation, Outcome, intent_of, measure
from anylipi.relevance.searches import SharedOptions
from anylipi.relevance.significance import TIE, RunComparison
from anylipi.search.arguments import Names
from anylipi.search.columns.filters import GivenFilters
from anylipi.search.dsl import count_leaves
from anylipi.search.weights import Weights, changes, flatten
from anylipi.terminal import progress

FOLDS = 5
# With fewer distinct sets of relevant documents, hardly any gain could be told from noise.
LEAST_INTENTS = 10
# Bounds on the trials of each ascent, after it has tried every weight alone.
_FEWEST_TRIALS, _MOST_TRIALS = 4, 24
# Work is counted in clauses, not seconds, so that every machine finds the same weights. This is
# about a minute on two cores, for each 400 queries; a search itself costs as a few clauses do.
_BUDGET, _BUDGET_QUERIES, _SEARCH_COST = 1_200_000, 400, 12
_SMALLEST_SAMPLE = 60


@dataclass(frozen=True)
class Tuning:
    """The result of `tune`.

    `start` are the weights that the index had, and `before` is their evaluation. `found` were tuned
    on all of the queries. `held_out` scores each query under weights that were tuned without it,
    and `comparison` compares that with `before`.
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
    judgments: GivenJudgments,
    *,
    queries: str | Path | None = None,
    metric: str = NDCG,
    strict: bool = False,
    all_words: bool = False,
    prefix: bool = False,
    min_match: float | None = None,
    fields: Names = (),
    filters: GivenFilters = (),
    group: str | None = None,
    rated_only: bool = False,
    store: bool = False,
    report: str | Path | None = None,
) -> Tuning:
    """Search for weights that improve `metric` on saved queries: ndcg, mrr, recall or precision.

    `judgments`, `queries`, `rated_only` and the search's options are as `evaluate` takes them. With
    `store`, the weights are stored with the index, but only if their gain is significant. `report`
    is a file to write an HTML report to.
    """
    shared = SharedOptions.checked(
        strict, all_words, prefix, min_match, fields, filters, group, rated_only
    )
    check_outputs([judgments, queries], [report])
    metric, saved = find_metric(metric), read_judgments(judgments, queries)
    with ExitStack() as files:
        report_file = open_output(files, report)
        evaluator = Evaluator(client, index, saved, shared)
        tuning = tune_and_report(evaluator, metric, report_file)
    if store and tuning.improved:
        Index(client, index).weights.store(tuning.weights)
    return tuning


def tune_and_report(evaluator: Evaluator, metric: str, report: TextIO | None) -> Tuning:
    """Tune, and write the HTML report if there is a file for it."""
    tuning = _cross_validate(evaluator, metric)
    if report:
        sides = [tuning.before, tuning.held_out]
        write_report(report, evaluator, sides, metric, changes(tuning.start, tuning.weights))
    return tuning


def _cross_validate(evaluator: Evaluator, metric: str) -> Tuning:
    """Tune once without each fold of the queries, to score that fold, and then once on them all."""
    folds = np.array(_folds([intent_of(query) for query in evaluator.queries]))
    start = evaluator.stored
    before = measure(evaluator, start, "before")
    grid = grid_around(start, evaluator.plans, evaluator.is_strict)
    surveyed = sum(len(values) - 1 for values in grid.values())
    passes = _passes(evaluator)
    size = int(len(folds) * passes / (surveyed + (FOLDS + 1) * _FEWEST_TRIALS))
    sample = _sample(before, max(size, _SMALLEST_SAMPLE))
    spare = (passes * len(folds) / len(sample) - surveyed) / (FOLDS + 1)
    trials = int(min(max(spare, _FEWEST_TRIALS), _MOST_TRIALS))
    positions, shares = list(sample), np.array(list(sample.values()))
    outcomes = {}
    with progress("tuning", "trials") as advance:
        scores = _scorer(evaluator, positions, metric, advance)
        for fold in range(FOLDS):
            ascent = Ascent(scores, shares * (folds[positions] != fold), grid)
            weights = ascent.climb(start, trials)
            held = np.flatnonzero(folds == fold).tolist()
            for position, ranking in zip(held, evaluator.rank(weights, held), strict=True):
                outcomes[position] = Outcome.of(evaluator.queries[position], ranking, weights)
        found = Ascent(scores, shares, grid).climb(start, trials)
    held_out = Evaluation(
        "tuned, held out", [outcomes[n] for n in sorted(outcomes)], evaluator.warnings
    )
    return Tuning(start, found, before, held_out, held_out.against(before, metric))


def _scorer(
    evaluator: Evaluator, positions: list[int], metric: str, advance: Callable[[int], object]
) -> Callable[[Weights], Floats]:
    """Return a cached scoring function, since the folds try many of the same weights."""
    known: dict[frozenset[tuple[str, float]], Floats] = {}
    ratings = [evaluator.queries[position].ratings for position in positions]

    def scores(weights: Weights) -> Floats:
        if (key := frozenset(flatten(weights).items())) not in known:
            ranked = (
                [name for name, _ in ranking] for ranking in evaluator.rank(weights, positions)
            )
            known[key] = np.array([each[metric] for each in map(score, ranked, ratings)])
            advance(1)
        return known[key]

    return scores


def _folds(intents: Sequence[tuple[str, ...]]) -> list[int]:
    """Queries with the same relevant documents share a fold, so that none leaks into another."""
    distinct = sorted(set(intents), key=_shuffled)
    if len(distinct) < LEAST_INTENTS:
        raise InputError(
            f"tuning needs at least {LEAST_INTENTS} queries that want different documents, and "
            f"there are {len(distinct)}; a hundred or more are better"
        )
    fold = {intent: number % FOLDS for number, intent in enumerate(distinct)}
    return [fold[intent] for intent in intents]


def _passes(evaluator: Evaluator) -> float:
    """Return how many times the budget allows every query to be ranked."""
    clauses = evaluator.clauses(evaluator.stored, range(len(evaluator.queries)))
    cost = _SEARCH_COST + count_leaves(list(clauses.values())) / len(clauses)
    return _BUDGET / (cost * min(len(clauses), _BUDGET_QUERIES))


def _sample(before: Evaluation, size: int) -> dict[int, float]:
    """Return a stratified sample: the positions of queries, each with its sampling weight.

    Only an imperfect ranking can show a gain, so such queries get up to half of the sample.
    """
    outcomes = before.outcomes
    order = sorted(range(len(outcomes)), key=lambda n: _shuffled(label_of(outcomes[n].query)))
    flawed = [n for n in order if outcomes[n].scores[NDCG] < 1 - TIE]
    perfect = [n for n in order if outcomes[n].scores[NDCG] >= 1 - TIE]
    room = min(len(flawed), max(size // 2, size - len(perfect)))
    groups = ((flawed, flawed[:room]), (perfect, perfect[: size - room]))
    return {position: len(group) / len(taken) for group, taken in groups for position in taken}


def _shuffled(value: object) -> bytes:
    """Return a sort key that shuffles the same way in every run, whatever the file's order."""
    return hashlib.sha256(ascii(value).encode()).digest()
