"""`anylipi known-pairs`."""

from collections.abc import Callable
from typing import Any

import click

from anylipi.cli.connection import cluster_options
from anylipi.cluster import Cluster
from anylipi.relevance.pair_files import known_pairs_text, read_known_pairs
from anylipi.relevance.stored_pairs import store_known_pairs, stored_rules
from anylipi.search.known_pairs import KnownPairs
from anylipi.search.synonyms.table import Rule
from anylipi.storage import catalog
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
    Or it has up to 100,000 synonyms in Solr's format:
      lal mirch, red chilli
      mithai => kaju katli, barfi

    \b
    Example:
      anylipi known-pairs store known-pairs.csv --index news
    """


@command.command()
@_index
@cluster_options
def show(name: str, connect: Callable[[], Any]) -> None:
    """Print the index's pairs as CSV, or its synonyms, as `store` takes them."""
    metadata_list = catalog.read_metadata_each(cluster := Cluster(connect()), name)
    known, rules = KnownPairs.of(metadata_list), stored_rules(cluster, metadata_list)
    click.echo(printable(known_pairs_text(known, rules)), nl=False)


@command.command()
@click.argument("file")
@_index
@cluster_options
def store(file: str, name: str, connect: Callable[[], Any]) -> None:
    """Replace the index's pairs and synonyms with those in FILE."""
    _store(*read_known_pairs(file), name, connect)


@command.command()
@_index
@cluster_options
def clear(name: str, connect: Callable[[], Any]) -> None:
    """Remove all of the index's pairs and synonyms."""
    _store(KnownPairs(), [], name, connect)


def _store(known: KnownPairs, rules: list[Rule], name: str, connect: Callable[[], Any]) -> None:
    store_known_pairs(Cluster(connect()), name, known, rules)
    always = (
        f"{len(rules):,} rule{'s' * (len(rules) > 1)}" if rules else f"{len(known.always):,} always"
    )
    counts = f"{always} and {len(known.never):,} never"
    click.echo(f"The known pairs of {name}: {counts}.", err=True)
