"""`anylipi evaluate`."""

from collections.abc import Iterable
from typing import Any

import click

from anylipi.cli.options.cluster import cluster_options
from anylipi.cli.options.saved_queries import refuse_overwriting, saved_query_options, warn
from anylipi.errors import InputError
from anylipi.relevance import summaries
from anylipi.relevance.evaluation import evaluate
from anylipi.relevance.judgments import read_judgments
from anylipi.relevance.metrics import find_metric
from anylipi.relevance.options import read_share
from anylipi.relevance.results import Evaluation
from anylipi.relevance.significance import TIE
from anylipi.terminal import printable_json

# Not 1 or 2, so that a CI job can tell worse search from a broken job.
BELOW_THE_GATE = 3


@click.command("evaluate")
@saved_query_options
@click.option("--weights", metavar="FILE", help="Try these weights, without storing them.")
@click.option(
    "--against", metavar="match|RUN", help="Compare with a plain `match` query, or with a TREC run."
)
@click.option("--run", metavar="OUT", help="Write a TREC run, to compare with later.")
@click.option(
    "--fail-under",
    "gates",
    multiple=True,
    metavar="[METRIC=]N",
    help=f"Exit with {BELOW_THE_GATE} if a metric is below N. May be repeated.",
)
@cluster_options
def command(
    name: str,
    judgments: str,
    queries: str | None,
    metric: str,
    report: str | None,
    as_json: bool,
    weights: str | None,
    against: str | None,
    run: str | None,
    gates: tuple[str, ...],
    client: Any,
    **matching: Any,
) -> None:
    """Measure relevance on saved queries, such as a CSV of query,docid,rating.

    Each query is searched with the options that it was saved with, and with those given here.

    \b
    Examples:
      anylipi evaluate --index news --judgments judgments.csv --against match --report report.html
      anylipi evaluate --index news --judgments qrels.tsv --queries queries.jsonl --fail-under 0.8
    """
    refuse_overwriting([judgments, queries, weights], [run, report])
    metric = find_metric(metric)
    floors = [_floor(gate, metric) for gate in gates]
    saved = read_judgments(judgments, queries)
    options: dict[str, Any] = {"weights": weights, "against": against, "run": run, "report": report}
    result = evaluate(client, name, saved, metric=metric, **options, **matching)
    warn(result.warnings)
    click.echo(_json(result, metric) if as_json else "\n".join(_lines(result, metric)))
    means = result.metrics
    if failed := [(each, floor) for each, floor in floors if means[each] < floor - TIE]:
        for each, floor in failed:
            click.echo(f"Failed: {each} is {means[each]:.4f}, under {floor:g}.", err=True)
        raise SystemExit(BELOW_THE_GATE)


def _floor(gate: str, metric: str) -> tuple[str, float]:
    named, _, number = gate.rpartition("=")
    if (floor := read_share(number)) is None:
        raise InputError(f"--fail-under takes a number from 0 to 1, as in mrr=0.8, not {gate!r}")
    return find_metric(named or metric), floor


def _lines(now: Evaluation, metric: str) -> Iterable[str]:
    yield from summaries.table({"All": now, **now.by_script})
    yield from summaries.worst(now, metric)
    if before := now.baseline:
        yield ""
        yield from summaries.table({f"before: {before.name}": before, f"after: {now.name}": now})
        yield from summaries.movers(before, now, metric)
        yield f"\n{now.against(before, metric).verdict}"


def _json(now: Evaluation, metric: str) -> str:
    result = now.to_json() | {
        "worst": [outcome.query.id for outcome in now.worst(metric)],
        "warnings": now.warnings,
    }
    if before := now.baseline:
        result["before"] = before.to_json()
        result["comparison"] = summaries.comparison_json(now.against(before, metric))
    return printable_json(result | {"by_query": summaries.outcomes_json(now.outcomes)})
