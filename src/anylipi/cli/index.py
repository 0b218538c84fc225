"""`anylipi index`."""

from collections.abc import Callable
from itertools import chain
from typing import Any

import click

from anylipi.cli.connection import cluster_options
from anylipi.cluster import Cluster
from anylipi.files import Rejected, read_records
from anylipi.ingest_pipeline import writer
from anylipi.ingest_pipeline.opening import open_index
from anylipi.terminal import printable


@click.command("index")
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@click.option("--index", "name", required=True, metavar="NAME", help="It is created if need be.")
@click.option("--field", "fields", multiple=True, metavar="F", help="Default: every text field.")
@click.option("--id-field", metavar="F", help="Default: _id or id.")
@click.option("--language", metavar="CODE", help="Default: detected.")
@click.option("--model", metavar="FILE", help="A model from `anylipi train`, kept with the index.")
@cluster_options
def command(
    files: tuple[str, ...],
    name: str,
    fields: tuple[str, ...],
    id_field: str | None,
    language: str | None,
    model: str | None,
    connect: Callable[[], Any],
) -> None:
    """Add the documents of FILEs to an index.

    \b
    Example:
      anylipi index articles.jsonl --index news --field title --field body
    """
    client = connect()
    description = open_index(
        Cluster(client), name, fields=fields, id_field=id_field, language=language, model=model
    )
    expect = [*(description.fields or ()), description.id_field or "id"]
    items = chain.from_iterable(read_records(file, expect=expect) for file in files)
    rejected: list[Rejected] = []
    count = writer.write(Cluster(client, writer.PATIENCE), description, items, rejected.append)
    for item in rejected:
        click.echo(printable(f"{item.place}: {item.reason}"), err=True)
    click.echo(f"Indexed {count:,} documents into {name}.", err=True)
    if rejected:
        raise SystemExit(1)
