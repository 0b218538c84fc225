"""`anylipi reindex`."""

from typing import Any

import click

from anylipi.cli.connection import cluster_options
from anylipi.cli.index import documents, index_options, workers_option
from anylipi.cluster import Cluster
from anylipi.ingest_pipeline.ingester import Ingester
from anylipi.ingest_pipeline.opening import Options
from anylipi.storage import catalog
from anylipi.terminal import printable


@click.command("reindex")
@click.option("--index", "name", required=True, metavar="NAME", help="The index to build.")
@click.option(
    "--from",
    "source",
    metavar="NAME",
    help="An index, alias, data stream, list or pattern to copy. It is only read.",
)
@index_options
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
        read = documents(ingester.rebuild_vocabulary())
        click.echo(printable(f"Rebuilt the vocabulary of {name} from {read}."), err=True)
        return
    count = ingester.reindex(source, options, defaults, workers)
    fields = ", ".join(catalog.read_metadata(cluster, name).fields or ["every text field"])
    click.echo(printable(f"Built {name} from {documents(count)}, to search {fields}."), err=True)
