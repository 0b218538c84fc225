"""`anylipi tune`."""

from collections.abc import Iterator
from contextlib import ExitStack
from typing import Any

import click

from anylipi.cli.options.cluster import cluster_options
from anylipi.cli.options.saved_queries import refuse_overwriting, saved_query_options, warn
from anylipi.index import Index
from anylipi.overrides.weight_files import weights_text
from anylipi.relevance import summaries
from anylipi.relevance.evaluator import Evaluator
from anylipi.relevance.judgments import read_judgments
from anylipi.relevance.metrics import find_metric
from anylipi.relevance.outputs import open_output
from anylipi.relevance.searches import SharedOptions
from anylipi.relevance.tuning import Tuning, tune_and_report
from anylipi.search.weights import changes
from anylipi.terminal import printable, printable_json


@click.command("tune")
@saved_query_options
@click.option(
    "--store", is_flag=True, help="Store the weights with the index, if the gain is significant."
)
@click.option(
    "--output",
    metavar="OUT",
    help="Write the new weights as JSON, or the present ones if they are no worse.",
)
@cluster_options
def command(
    name: str,
    judgments: str,
    queries: str | None,
    metric: str,
    report: str | None,
    as_json: bool,
    store: bool,
    output: str | None,
    client: Any,
    **matching: Any,
) -> None:
    """Find better weights from saved queries, with no reindexing.

    The gain is measured by cross-validation. New weights are offered only if it is significant.

    \b
    Examples:
      anylipi tune --index news --judgments judgments.csv --report tuning.html
      anylipi tune --index news --judgments judgments.csv --store
    """
    refuse_overwriting([judgments, queries], [output, report])
    metric = find_metric(metric)
    saved = read_judgments(judgments, queries)
    with ExitStack() as files:
        weights_file, report_file = open_output(files, output), open_output(files, report)
        evaluator = Evaluator(client, name, saved, SharedOptions.checked(**matching))
        warn(evaluator.warnings)
        tuning = tune_and_report(evaluator, metric, report_file)
        if weights_file:
            weights_file.write(weights_text(tuning.weights))
    # The result is printed first, so that a refusal to store does not lose it.
    click.echo(_json(tuning) if as_json else "\n".join(_lines(tuning, metric)))
    if store and tuning.improved:
        Index(client, name).weights.store(tuning.weights)
        click.echo(f"Stored. `anylipi weights rollback --index {name}` undoes it.", err=True)
    elif store or tuning.improved:
        click.echo("Nothing was stored" + ("." if store else "; --store does that."), err=True)


def _lines(tuning: Tuning, metric: str) -> Iterator[str]:
    yield from summaries.table({side.name: side for side in (tuning.before, tuning.held_out)})
    yield from summaries.movers(tuning.before, tuning.held_out, metric)
    yield f"\nHeld out: {tuning.comparison.verdict}"
    if not tuning.improved:
        yield "These queries show no better weights than the present ones."
        return
    yield "\nBetter weights:"
    for name, (old, new) in changes(tuning.start, tuning.weights).items():
        yield f"  {printable(name)}: {old:g} -> {new:g}"


def _json(tuning: Tuning) -> str:
    return printable_json(
        {
            "improved": tuning.improved,
            "weights": tuning.weights.to_json(),
            "before": tuning.before.to_json(),
            "held_out": tuning.held_out.to_json(),
            "comparison": summaries.comparison_json(tuning.comparison),
            "warnings": tuning.before.warnings,
        }
    )
