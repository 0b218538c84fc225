"""The results of an evaluation: overall, by the query's script, and query by query."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from anylipi.analyzer import tokenize
from anylipi.analyzer.scripts import COMMON
from anylipi.relevance import significance
from anylipi.relevance.evaluator import Evaluator
from anylipi.relevance.judgments import NOTHING, SavedQuery
from anylipi.relevance.metrics import NDCG, Scores, find_metric, mean, score
from anylipi.relevance.options import query_key
from anylipi.search.hits import Ranking
from anylipi.search.weights import Weights

_WORST = 10


class Outcome(NamedTuple):
    """The result of one saved `query`.

    `script` is the script of its text, `ranking` has the id and score of its first ten hits, and
    `scores` its metrics. `weights` are those that ranked it, or None for a baseline.
    """

    query: SavedQuery
    script: str
    ranking: Ranking
    scores: Scores
    weights: Weights | None

    @classmethod
    def of(cls, query: SavedQuery, ranking: Ranking, weights: Weights | None = None) -> "Outcome":
        """Score a ranking."""
        scores = score([name for name, _ in ranking], query.ratings)
        return cls(query, _script_of(query.text), ranking, scores, weights)


@dataclass(frozen=True)
class Evaluation:
    """The result of running saved queries with one configuration, which `name` labels.

    `outcomes` has one entry for each query. `warnings` name the queries that were left out, and
    judged ids that the index lacks. `baseline` is the evaluation to compare with, if one was asked
    for.
    """

    name: str
    outcomes: Sequence[Outcome]
    warnings: Sequence[str] = ()
    baseline: "Evaluation | None" = None

    @property
    def metrics(self) -> Scores:
        """The means of `ndcg@10`, `mrr@10`, `recall@10`, `precision@10` and `no_hits`."""
        return mean([outcome.scores for outcome in self.outcomes])

    @property
    def by_script(self) -> dict[str, "Evaluation"]:
        """An evaluation of the queries of each script, the commonest script first."""
        groups: dict[str, list[Outcome]] = {}
        for outcome in self.outcomes:
            groups.setdefault(outcome.script, []).append(outcome)
        ordered = sorted(groups, key=lambda script: (-len(groups[script]), script))
        return {script: Evaluation(self.name, groups[script]) for script in ordered}

    def worst(self, metric: str = NDCG) -> list[Outcome]:
        """Return the ten queries that score worst, leaving out those with a perfect ranking."""
        flawed = [each for each in self.outcomes if each.scores[NDCG] < 1 - significance.TIE]
        return sorted(flawed, key=lambda each: (each.scores[metric], each.scores[NDCG]))[:_WORST]

    def against(self, before: "Evaluation", metric: str = NDCG) -> significance.RunComparison:
        """Compare with another evaluation of the same queries: wins, losses and significance."""
        metric = find_metric(metric)
        pairs = zip(self.outcomes, before.outcomes, strict=True)
        changes = [ours.scores[metric] - theirs.scores[metric] for ours, theirs in pairs]
        groups = [intent_of(outcome.query) for outcome in self.outcomes]
        return significance.compare_runs(metric, changes, groups)

    def to_json(self) -> dict[str, Any]:
        """Return the means, overall and by script."""
        scripts = {
            script: {"queries": len(part.outcomes), "metrics": part.metrics}
            for script, part in self.by_script.items()
        }
        return {"queries": len(self.outcomes), "metrics": self.metrics, "by_script": scripts}


def measure(evaluator: Evaluator, weights: Weights, name: str = "anylipi") -> Evaluation:
    """Rank and score every query under some weights."""
    return scored(evaluator, evaluator.rank(weights, range(len(evaluator.queries))), name, weights)


def scored(
    evaluator: Evaluator, rankings: Sequence[Ranking], name: str, weights: Weights | None = None
) -> Evaluation:
    """Score a ranking of every query."""
    pairs = zip(evaluator.queries, rankings, strict=True)
    return Evaluation(name, [Outcome.of(*pair, weights) for pair in pairs], evaluator.warnings)


def intent_of(query: SavedQuery) -> tuple[str, ...]:
    """Return the relevant ids. Queries that share them, such as two spellings, count as one.

    A query with no relevant document stands for itself.
    """
    relevant = sorted(name for name, rating in query.ratings.items() if rating > 0)
    return tuple(relevant or (NOTHING, query_key(query.text)))


def _script_of(text: str) -> str:
    scripts = {token.script for token in tokenize(text)} - {COMMON}
    return "Mixed" if len(scripts) > 1 else next(iter(scripts), "No letters")
