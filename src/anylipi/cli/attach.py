"""`anylipi attach`."""

from typing import Any

import click

from anylipi.cli.options import index_option
from anylipi.cli.options.cluster import cluster_options
from anylipi.cluster import Cluster
from anylipi.ingest_pipeline.attaching.attacher import CaughtUp
from anylipi.ingest_pipeline.ingester import Ingester
from anylipi.messages import MANY, counted, short_list
from anylipi.terminal import printable


@click.command("attach")
@index_option("The index, alias, data stream or pattern. It is only read.")
@click.option(
    "--field",
    "fields",
    multiple=True,
    metavar="F",
    help="A field to search. May be repeated. Default: those of the last run, or every text field.",
)
@click.option("--follow", is_flag=True, help="Keep reading new writes, until you stop it.")
@cluster_options
def command(name: str, fields: tuple[str, ...], follow: bool, client: Any) -> None:
    """Make an index that others write searchable as it is, or catch up with its writes.

    It reads the documents and stores their words beside the index, which it never changes. Run
    again, it reads only what has changed. On an index that anylipi made, it repairs the documents
    that a plain client wrote.

    \b
    Examples:
      anylipi attach --index articles --field title --field body
      anylipi attach --index 'logs-*' --follow
    """
    attacher = Ingester(Cluster(client), name).attacher(fields)

    def report(done: CaughtUp, outcome: str = "") -> None:
        repaired = "" if done.repaired is None else f", and repaired {done.repaired:,}"
        click.echo(
            printable(f"Read {counted(done.documents, 'document')}{repaired}.{outcome}"), err=True
        )

    done = attacher.catch_up()
    searched = short_list(done.fields, MANY) or "no field yet"
    report(done, f" {name} is attached, to search {searched}." * (done.repaired is None))
    if follow:
        click.echo("Following new writes. Ctrl-C stops.", err=True)
        attacher.follow(report)
