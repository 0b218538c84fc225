"""Formats evaluations for a terminal and as JSON."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from anylipi.relevance.judgments import has_relevant, label_of
from anylipi.relevance.metrics import METRICS
from anylipi.relevance.results import Evaluation, Outcome
from anylipi.relevance.significance import TIE, RunComparison
from anylipi.terminal import printable

_MOVERS = 5
_LONGEST_QUERY = 80


def table(rows: Mapping[str, Evaluation]) -> Iterator[str]:
    """Yield a header, and a line of means for each labelled evaluation."""
    labels = [printable(label) for label in rows]
    width = max(map(len, labels))
    yield " " * width + "".join(f"  {name:>7}" for name in ("queries", *METRICS))
    for label, part in zip(labels, rows.values(), strict=True):
        means = "".join(f"  {value:{len(name)}.3f}" for name, value in part.metrics.items())
        yield f"{label:{width}}  {len(part.outcomes):7,}{means}".rstrip()


def worst(evaluation: Evaluation, metric: str) -> Iterator[str]:
    """Yield the lines that list the worst queries."""
    if outcomes := evaluation.worst(metric):
        yield f"\nWorst queries, by {metric}:"
    for outcome in outcomes:
        note = "" if outcome.ranking else "  (no hits)"
        if not has_relevant(outcome.query):
            note = "  (only wrong hits)" if outcome.query.ratings else "  (should find nothing)"
        yield f"  {outcome.scores[metric]:.3f}  {_query(outcome)}{note}"


def movers(before: Evaluation, after: Evaluation, metric: str) -> Iterator[str]:
    """Yield the lines that list the largest wins and losses."""
    pairs = zip(before.outcomes, after.outcomes, strict=True)
    moves = [(old.scores[metric], new.scores[metric], _query(new)) for old, new in pairs]
    for title, sign in (("wins", 1), ("losses", -1)):
        found = [move for move in moves if sign * (move[1] - move[0]) > TIE]
        found.sort(key=lambda move: -abs(move[1] - move[0]))
        if found:
            yield f"\nLargest {title}:"
        yield from (f"  {old:.3f} -> {new:.3f}  {text}" for old, new, text in found[:_MOVERS])


def outcomes_json(outcomes: Sequence[Outcome]) -> list[dict[str, Any]]:
    """Return each query with its scores and the ids of its hits."""
    return [
        {
            "id": each.query.id,
            "query": each.query.text,
            "options": each.query.options,
            "script": each.script,
            "metrics": each.scores,
            "hits": [name for name, _ in each.ranking],
        }
        for each in outcomes
    ]


def comparison_json(comparison: RunComparison) -> dict[str, Any]:
    """Return a comparison with its verdict."""
    return comparison._asdict() | {"significant": comparison.significant}


def _query(outcome: Outcome) -> str:
    return one_line(label_of(outcome.query))


def one_line(query: str) -> str:
    """Return a query on one line that is safe for a terminal, and shortened if it is long."""
    text = " ".join(query.split())
    return printable(text if len(text) <= _LONGEST_QUERY else text[:_LONGEST_QUERY] + "…")
