"""`anylipi misses`."""

from dataclasses import asdict
from typing import Any

import click

from anylipi.cli.options.cluster import cluster_options
from anylipi.cli.options.saved_queries import fail_if_rejected, refuse_overwriting
from anylipi.index import Index
from anylipi.messages import counted
from anylipi.relevance.logs.database import SearchLog
from anylipi.relevance.logs.misses import Miss, misses_in, write_proposals
from anylipi.relevance.options import with_options
from anylipi.relevance.summaries import one_line
from anylipi.terminal import printable, printable_json


@click.command("misses")
@click.argument("log")
@click.option("--queries", metavar="FILE", help="The query records, if LOG has only events.")
@click.option(
    "--index", "name", metavar="NAME", help="Search this index again, and list what fails now."
)
@click.option(
    "--size", type=click.IntRange(0), default=20, metavar="N", help="Queries to list. Default: 20."
)
@click.option("--synonyms", metavar="OUT", help="Write proposed synonyms, for `known-pairs store`.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
@cluster_options
def command(
    log: str,
    queries: str | None,
    name: str | None,
    size: int,
    synonyms: str | None,
    as_json: bool,
    client: Any,
) -> None:
    """List the commonest queries in LOG that found nothing or only guesses.

    A synonym is proposed where people searched again and then clicked. With --index, the file also
    gets the synonyms that are stored, since storing it replaces them.

    \b
    Example:
      anylipi misses searches.jsonl --index news --synonyms proposed.txt
    """
    refuse_overwriting([log, queries], [synonyms])
    index = None if name is None else Index(client, name)
    with SearchLog([log, queries]) as read:
        count = None if synonyms is None else write_proposals(read, synonyms, index)
        found = misses_in(read, size, index)
    if as_json:
        click.echo(printable_json({"misses": list(map(asdict, found))}))
    elif found:
        click.echo("\n".join(["searches  found    query", *map(_line, found)]))
    elif size:
        advice = "" if index else " With --index, its queries are searched again."
        click.echo(f"The log has no query that fails.{advice}", err=True)
    if count is not None:
        notes = [f"Wrote {counted(count, 'proposed synonym')} to {synonyms}."]
        notes += ["Read them before you store them."] * bool(count)
        notes += ["Storing replaces an index's synonyms; --index keeps them."] * (
            count and not index
        )
        click.echo(printable(" ".join(notes)), err=True)
    fail_if_rejected(read.rejected)


def _line(miss: Miss) -> str:
    label = with_options(miss.query, miss.options)
    return f"{miss.searches:8,}  {'guesses' if miss.approximate else 'nothing'}  {one_line(label)}"
