"""`anylipi delete`."""

from typing import Any

import click

from anylipi.cli.options import index_option
from anylipi.cli.options.cluster import cluster_options
from anylipi.cluster import Cluster
from anylipi.errors import InputError
from anylipi.ingest_pipeline.ingester import Ingester
from anylipi.ingest_pipeline.inputs.passages import delete_passages
from anylipi.messages import counted


@click.command("delete")
@click.argument("ids", nargs=-1, metavar="[ID]...")
@index_option()
@click.option(
    "--all", "whole", is_flag=True, help="Delete the whole index, with its weights and known pairs."
)
@cluster_options
def command(ids: tuple[str, ...], name: str, whole: bool, client: Any) -> None:
    """Delete the documents with these IDs, or a whole index that anylipi made.

    The id of a document that was indexed with --passages deletes all of its passages.

    \b
    Examples:
      anylipi delete 17 18 --index news
      anylipi delete --all --index news
    """
    if bool(ids) == whole:
        raise click.UsageError("Give either IDs or --all.")
    ingester = Ingester(Cluster(client), name)
    if whole:
        ingester.drop()
        click.echo(f"Deleted the index {name}.", err=True)
        return
    deleted = list[str]()

    def delete(names: list[str]) -> list[str]:
        deleted.extend(found := ingester.delete(names))
        return found

    found = set(delete(list(ids)))
    found |= delete_passages([(each, 0) for each in ids if each not in found], delete)
    click.echo(f"Deleted {counted(len(deleted), 'document')} from {name}.", err=True)
    if unknown := [repr(each) for each in ids if each not in found]:
        raise InputError(f"no document has the id {' or '.join(unknown)}")
