"""`anylipi detach`."""

from typing import Any

import click

from anylipi.cli.options import index_option
from anylipi.cli.options.cluster import cluster_options
from anylipi.index import Index
from anylipi.terminal import printable


@click.command("detach")
@index_option("The name that was attached.")
@cluster_options
def command(name: str, client: Any) -> None:
    """Delete what `attach` stored, with any weights and synonyms. The index is not changed.

    \b
    Example:
      anylipi detach --index articles
    """
    Index(client, name).detach()
    click.echo(printable(f"Detached {name}."), err=True)
