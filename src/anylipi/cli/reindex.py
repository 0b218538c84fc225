"""`anylipi reindex`."""

from typing import Any

import click

from anylipi.cli.options import index_option
from anylipi.cli.options.cluster import cluster_options
from anylipi.cli.options.indexing import creation_options, workers_option
from anylipi.cluster import Cluster
from anylipi.ingest_pipeline.ingester import Ingester
from anylipi.ingest_pipeline.opening import Options
from anylipi.messages import counted
from anylipi.storage import catalog
from anylipi.terminal import printable


@click.command("reindex")
@index_option("The index to build.")
@click.option(
    "--from",
    "source",
    metavar="NAME",
    help="An index, alias, data stream, list or pattern to copy. It is only read.",
)
@creation_options
@click.option(
    "--defaults", is_flag=True, help="Reset the options that you do not give to their defaults."
)
@click.option(
    "--vocabulary",
    is_flag=True,
    help="Rebuild only the vocabulary, from the documents as they are. It copies nothing.",
)
@workers_option
@cluster_options
def command(
    name: str,
    source: str | None,
    options: Options,
    defaults: bool,
    vocabulary: bool,
    workers: int,
    client: Any,
) -> None:
    """Build a cross-script index from one that you have, or rebuild one of anylipi's.

    Mappings, analyzers, weights, known pairs and any option that you do not give are kept. Searches
    keep working meanwhile, and an interrupted run leaves the index as it was.

    \b
    Examples:
      anylipi reindex --from articles --index news
      anylipi reindex --index news --field title --field summary
      anylipi reindex --index news --vocabulary
    """
    if vocabulary and (source or defaults or options != Options()):
        raise click.UsageError("--vocabulary changes no document, so it takes only --index.")
    ingester = Ingester(cluster := Cluster(client), name)
    if vocabulary:
        read = counted(ingester.rebuild_vocabulary(), "document")
        click.echo(printable(f"Rebuilt the vocabulary of {name} from {read}."), err=True)
        return
    count = ingester.reindex(source, options, defaults, workers)
    fields = ", ".join(catalog.read_metadata(cluster, name).fields or ["every text field"])
    click.echo(
        printable(f"Built {name} from {counted(count, 'document')}, to search {fields}."), err=True
    )
