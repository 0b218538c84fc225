"""`anylipi evaluate`."""

import math
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from pathlib import Path
from typing import Any, TextIO

import click

from anylipi.cli.connection import cluster_options
from anylipi.errors import InputError
from anylipi.files import write_atomically
from anylipi.relevance import summaries
from anylipi.relevance.bench import Bench
from anylipi.relevance.evaluation import Evaluation, measure, scored
from anylipi.relevance.judgments import read_judgments
from anylipi.relevance.metrics import NDCG, find_metric
from anylipi.relevance.report import write_report
from anylipi.relevance.runs import trec_lines
from anylipi.relevance.significance import TIE
from anylipi.relevance.stored import check_weights, read_weights
from anylipi.terminal import printable

# Apart from 1 and 2, so that a CI job can tell worse search from a broken job.
BELOW_THE_GATE = 3

_OPTIONS = (
    click.option("--index", "name", required=True, metavar="NAME", help="The index to search."),
    click.option("--judgments", required=True, metavar="FILE", help="The saved queries."),
    click.option("--queries", metavar="FILE", help="The queries' texts, for BEIR and TREC."),
    click.option(
        "--metric",
        default=NDCG,
        metavar="NAME",
        help="What to go by: ndcg (default), mrr, recall or precision.",
    ),
    click.option("--strict", is_flag=True, help="Search as `search --strict` does."),
    click.option("--report", metavar="OUT", help="Write an HTML report."),
    click.option("--json", "as_json", is_flag=True, help="Print JSON."),
)


def saved_query_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the options that `evaluate` and `tune` share."""
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def open_output(files: ExitStack, path: str | None) -> TextIO | None:
    """Open a file before the work, so that a wrong path wastes none of it."""
    return None if path is None else files.enter_context(write_atomically(path))


def refuse_overwriting(inputs: Iterable[str | None], outputs: Iterable[str | None]) -> None:
    """Stop if an output would replace an input, such as the saved queries, or another output."""
    taken = {Path(path).resolve() for path in inputs if path and path != "-"}
    for path in filter(None, outputs):
        if (target := Path(path).resolve()) in taken:
            raise click.UsageError(
                f"{printable(path)} is named twice; an output needs a file of its own."
            )
        taken.add(target)


def warn(warnings: Iterable[str]) -> None:
    """Say what is amiss with the saved queries."""
    for warning in warnings:
        click.echo(f"Warning: {printable(warning)}", err=True)


@click.command("evaluate")
@saved_query_options
@click.option("--weights", metavar="FILE", help="Try these weights, without storing them.")
@click.option("--against", metavar="match|RUN", help="Compare with plain match, or a TREC run.")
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
    strict: bool,
    report: str | None,
    as_json: bool,
    weights: str | None,
    against: str | None,
    run: str | None,
    gates: tuple[str, ...],
    connect: Callable[[], Any],
) -> None:
    """Measure relevance on saved queries, such as a CSV of query,docid,rating.

    \b
    Examples:
      anylipi evaluate --index news --judgments judgments.csv --against match --report report.html
      anylipi evaluate --index news --judgments qrels.tsv --queries queries.jsonl --fail-under 0.8
    """
    refuse_overwriting([judgments, queries, weights], [run, report])
    metric = find_metric(metric)
    floors = [_floor(gate, metric) for gate in gates]
    saved = read_judgments(judgments, queries)
    tried = None if weights is None else read_weights(weights)
    with ExitStack() as files:
        run_file, report_file = open_output(files, run), open_output(files, report)
        bench = Bench(connect(), name, saved, strict)
        sides = []
        if tried:
            check_weights(tried, bench.metadata)
        if against == "match":
            sides.append(scored(bench, bench.rank_plainly(), "plain match"))
        elif against is not None:
            sides.append(scored(bench, bench.read_rankings(against), against))
        elif tried:
            sides.append(measure(bench, bench.stored, "the index's weights"))
        warn(bench.warnings)
        sides.append(measure(bench, tried or bench.stored, weights or "anylipi"))
        if run_file:
            for outcome in sides[-1].outcomes:
                run_file.writelines(trec_lines(outcome.query.id, outcome.ranking))
        if report_file:
            write_report(report_file, bench, sides, metric)
    click.echo(_json(sides, metric) if as_json else "\n".join(_lines(sides, metric)))
    means = sides[-1].metrics
    if failed := [(each, floor) for each, floor in floors if means[each] < floor - TIE]:
        for each, floor in failed:
            click.echo(f"Failed: {each} is {means[each]:.4f}, under {floor:g}.", err=True)
        raise SystemExit(BELOW_THE_GATE)


def _floor(gate: str, metric: str) -> tuple[str, float]:
    named, _, number = gate.rpartition("=")
    try:
        floor = float(number)
    except ValueError:
        floor = math.nan
    if not 0 <= floor <= 1:
        raise InputError(f"--fail-under takes a number from 0 to 1, as in mrr=0.8, not {gate!r}")
    return find_metric(named or metric), floor


def _lines(sides: list[Evaluation], metric: str) -> Iterable[str]:
    *earlier, now = sides
    yield from summaries.table({"All": now, **now.by_script})
    yield from summaries.worst(now, metric)
    for before in earlier:
        yield ""
        yield from summaries.table({f"before: {before.name}": before, f"after: {now.name}": now})
        yield from summaries.movers(before, now, metric)
        yield f"\n{now.against(before, metric).verdict}"


def _json(sides: list[Evaluation], metric: str) -> str:
    *earlier, now = sides
    result = now.to_json() | {
        "worst": [outcome.query.id for outcome in now.worst(metric)],
        "warnings": now.warnings,
    }
    for before in earlier:
        result["before"] = before.to_json()
        result["comparison"] = summaries.comparison_json(now.against(before, metric))
    return summaries.as_json(result | {"by_query": summaries.outcomes_json(now.outcomes)})
