"""What the commands that read saved queries and logs share."""

from collections.abc import Iterable

import click

from anylipi.cli.options import index_option, together
from anylipi.cli.options.search import search_options
from anylipi.errors import InputError
from anylipi.messages import counted
from anylipi.relevance.metrics import NDCG
from anylipi.relevance.outputs import check_outputs
from anylipi.terminal import printable

saved_query_options = together(
    index_option("The index to search."),
    click.option(
        "--judgments", required=True, metavar="FILE", help="The saved queries, such as a CSV file."
    ),
    click.option("--queries", metavar="FILE", help="The queries' texts, for BEIR and TREC."),
    click.option(
        "--metric",
        default=NDCG,
        metavar="NAME",
        help="The metric to compare by: ndcg (default), mrr, recall or precision.",
    ),
    search_options,
    click.option(
        "--rated-only", is_flag=True, help="Skip hits with no rating, as suits ratings from clicks."
    ),
    click.option("--report", metavar="OUT", help="Write an HTML report."),
    click.option("--json", "as_json", is_flag=True, help="Print JSON."),
)


def refuse_overwriting(inputs: Iterable[str | None], outputs: Iterable[str | None]) -> None:
    """Raise a usage error if an output would replace an input or another output."""
    try:
        check_outputs(inputs, outputs)
    except InputError as error:
        raise click.UsageError(f"{printable(str(error))}.") from None


def warn(warnings: Iterable[str]) -> None:
    """Print warnings about the saved queries."""
    for warning in warnings:
        click.echo(f"Warning: {printable(warning)}", err=True)


def fail_if_rejected(count: int) -> None:
    """End with an error if some rows of a log were left out."""
    if count:
        raise InputError(f"left out {counted(count, 'bad row')} of the log, and used the rest")
