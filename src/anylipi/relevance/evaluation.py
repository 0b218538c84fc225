"""How good search is on saved queries: overall, by the query's script, and query by query."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from anylipi.analyzer import tokenize
from anylipi.analyzer.scripts import COMMON
from anylipi.relevance import significance
from anylipi.relevance.bench import Bench
from anylipi.relevance.judgments import SavedQuery, Source, read_judgments
from anylipi.relevance.metrics import NDCG, Scores, find_metric, mean, score
from anylipi.search.hits import Ranking
from anylipi.search.weights import Weights

_WORST = 10


class Outcome(NamedTuple):
    """One query's hits and scores. `weights` ranked them, unless it was a baseline."""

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
    """One way of ranking, measured. `warnings` name judged ids that are missing, and the like."""

    name: str
    outcomes: Sequence[Outcome]
    warnings: Sequence[str] = ()

    @property
    def metrics(self) -> Scores:
        """The means of `ndcg@10`, `mrr@10`, `recall@10`, `precision@10` and `no_hits`."""
        return mean([outcome.scores for outcome in self.outcomes])

    @property
    def by_script(self) -> dict[str, "Evaluation"]:
        """The queries of each script, the commonest first."""
        groups: dict[str, list[Outcome]] = {}
        for outcome in self.outcomes:
            groups.setdefault(outcome.script, []).append(outcome)
        ordered = sorted(groups, key=lambda script: (-len(groups[script]), script))
        return {script: Evaluation(self.name, groups[script]) for script in ordered}

    def worst(self, metric: str = NDCG) -> list[Outcome]:
        """Return the few queries that do worst, unless they could do no better."""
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


def evaluate(
    client: Any,
    index: str,
    judgments: Source,
    *,
    queries: str | Path | None = None,
    strict: bool = False,
) -> Evaluation:
    """Measure an index, under its stored weights, on saved queries.

    `judgments` is a file, or `{query: {document id: rating}}`. `queries` is the file of query
    texts, for BEIR and TREC.
    """
    saved = read_judgments(judgments, queries)
    bench = Bench(client, index, saved, strict)
    return measure(bench, bench.stored)


def measure(bench: Bench, weights: Weights, name: str = "anylipi") -> Evaluation:
    """Rank and score every query under some weights."""
    return scored(bench, bench.rank(weights, range(len(bench.queries))), name, weights)


def scored(
    bench: Bench, rankings: Sequence[Ranking], name: str, weights: Weights | None = None
) -> Evaluation:
    """Score a ranking of every query."""
    pairs = zip(bench.queries, rankings, strict=True)
    return Evaluation(name, [Outcome.of(*pair, weights) for pair in pairs], bench.warnings)


def intent_of(query: SavedQuery) -> tuple[str, ...]:
    """Queries that want the same documents, such as spellings of one name, rise and fall as one."""
    return tuple(sorted(name for name, rating in query.ratings.items() if rating > 0))


def _script_of(text: str) -> str:
    scripts = {token.script for token in tokenize(text)} - {COMMON}
    return "Mixed" if len(scripts) > 1 else next(iter(scripts), "No letters")
