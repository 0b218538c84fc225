"""`anylipi known-pairs`."""

from collections.abc import Callable
from typing import Any

import click

from anylipi.cli.connection import cluster_options
from anylipi.cluster import Cluster, catalog
from anylipi.relevance.pair_files import known_pairs_text, read_known_pairs
from anylipi.search.known_pairs import TOPIC, KnownPairs
from anylipi.terminal import printable

_index = click.option("--index", "name", required=True, metavar="NAME", help="The index.")


@click.group("known-pairs")
def command() -> None:
    """Show or store words that always or never match, in every script and with no reindexing.

    \b
    A file of them is a table:
      word,other,match
      bombay,मुंबई,always
      kamal,कलम,never

    \b
    Example:
      anylipi known-pairs store known-pairs.csv --index news
    """


@command.command()
@_index
@cluster_options
def show(name: str, connect: Callable[[], Any]) -> None:
    """Print the index's pairs as CSV, as `store` takes them."""
    known = KnownPairs.of(catalog.describe_each(Cluster(connect()), name))
    click.echo(printable(known_pairs_text(known)), nl=False)


@command.command()
@click.argument("file")
@_index
@cluster_options
def store(file: str, name: str, connect: Callable[[], Any]) -> None:
    """Replace the index's pairs with those in FILE."""
    _store(read_known_pairs(file), name, connect)


@command.command()
@_index
@cluster_options
def clear(name: str, connect: Callable[[], Any]) -> None:
    """Remove all of the index's pairs."""
    _store(KnownPairs(), name, connect)


def _store(known: KnownPairs, name: str, connect: Callable[[], Any]) -> None:
    catalog.store_tuning(Cluster(connect()), name, TOPIC, known.to_json())
    counts = f"{len(known.always):,} always and {len(known.never):,} never"
    click.echo(f"The known pairs of {name}: {counts}.", err=True)
