"""`anylipi judgments`."""

from typing import Any

import click

from anylipi.cli.options.cluster import cluster_options
from anylipi.cli.options.saved_queries import fail_if_rejected, refuse_overwriting
from anylipi.errors import InputError
from anylipi.messages import counted
from anylipi.relevance.exports import NEED_QUERIES, RANK_EVAL, WRITERS, convert_judgments
from anylipi.relevance.judgments import read_judgments
from anylipi.relevance.logs.clicks import rate_by_clicks
from anylipi.relevance.logs.database import SearchLog
from anylipi.terminal import printable


@click.command("judgments")
@click.argument("file")
@click.argument("out")
@click.option("--queries", metavar="FILE", help="The queries' texts, if FILE has only their ids.")
@click.option("--clicks", is_flag=True, help="FILE is a log: rate its hits by their clicks.")
@click.option(
    "--to",
    "form",
    type=click.Choice([*WRITERS, RANK_EVAL]),
    default="csv",
    show_default=True,
    help="The format of OUT.",
)
@click.option("--queries-out", metavar="OUT", help="Write the queries' texts too, as JSON Lines.")
@click.option("--index", "name", metavar="NAME", help="The index that rank-eval is to search.")
@cluster_options
def command(
    file: str,
    out: str,
    queries: str | None,
    clicks: bool,
    form: str,
    queries_out: str | None,
    name: str | None,
    client: Any,
) -> None:
    """Convert the saved queries in FILE, whose format is detected, and write them to OUT.

    A log is a table of query,docid,position,clicked, or User Behavior Insights records, as `serve
    --log` writes.

    \b
    Examples:
      anylipi judgments qrels.tsv judgments.csv --queries queries.jsonl
      anylipi judgments judgments.csv qrels.tsv --to beir --queries-out queries.jsonl
      anylipi judgments judgments.csv request.json --to rank-eval --index news
      anylipi judgments searches.jsonl judgments.csv --clicks
    """
    if (form == RANK_EVAL) != (name is not None):
        raise click.UsageError(f"--to {RANK_EVAL} and --index go together.")
    if form == RANK_EVAL and queries_out:
        raise click.UsageError(f"--to {RANK_EVAL} holds its queries, and takes no --queries-out.")
    if form in NEED_QUERIES and not queries_out:
        raise click.UsageError(f"--to {form} needs --queries-out, or the texts would be lost.")
    refuse_overwriting([file, queries], [out, queries_out])
    if clicks:
        with SearchLog([file, queries]) as log:
            judgments, rejected = rate_by_clicks(log), log.rejected
    else:
        judgments, rejected = read_judgments(file, queries), 0
    if not judgments.queries:
        raise InputError(f"{file}: the file has no saved queries")
    count = convert_judgments(
        judgments, out, form, queries_output=queries_out, client=client, index=name
    )
    written = counted(count, "query", "queries")
    advice = " Only hits that were shown have ratings, so tune with --rated-only." * clicks
    click.echo(f"Wrote {written} to {printable(out)}.{advice}", err=True)
    fail_if_rejected(rejected)
