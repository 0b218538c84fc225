"""`anylipi known-pairs`."""

from typing import Any

import click

from anylipi.cli.options import index_option
from anylipi.cli.options.cluster import cluster_options
from anylipi.cluster import Cluster
from anylipi.messages import counted
from anylipi.overrides.known_pairs import load_known_pairs, store_known_pairs
from anylipi.overrides.pair_files import known_pairs_text, read_known_pairs
from anylipi.search.known_pairs import KnownPairs
from anylipi.search.synonyms.table import Rule
from anylipi.terminal import printable


@click.group("known-pairs")
def command() -> None:
    """Show or store words that always or never match, in every script and with no reindexing.

    \b
    The file is a table:
      word,other,match
      bapu,गांधी,always
      kamal,कलम,never

    \b
    Or it holds up to 100,000 synonym rules in Solr's format:
      lal mirch, red chilli
      mithai => kaju katli, barfi
      # off: places

    \b
    Example:
      anylipi known-pairs store known-pairs.csv --index news
    """


@command.command()
@index_option()
@cluster_options
def show(name: str, client: Any) -> None:
    """Print the index's pairs as CSV, or its synonyms, as `store` takes them."""
    click.echo(printable(known_pairs_text(*load_known_pairs(Cluster(client), name))), nl=False)


@command.command()
@click.argument("file")
@index_option()
@cluster_options
def store(file: str, name: str, client: Any) -> None:
    """Replace the index's pairs and synonyms with those in FILE."""
    _store(*read_known_pairs(file), name, client)


@command.command()
@index_option()
@cluster_options
def clear(name: str, client: Any) -> None:
    """Remove all of the index's pairs and synonyms."""
    _store(KnownPairs(), [], name, client)


def _store(known: KnownPairs, rules: list[Rule], name: str, client: Any) -> None:
    had_any = store_known_pairs(Cluster(client), name, known, rules)
    counts = {
        "always-match pair": known.always,
        "never-match pair": known.never,
        "synonym rule": rules,
    }
    stored = [counted(len(x), noun) for noun, x in counts.items() if x]
    click.echo(f"{name} now has {' and '.join(stored) or 'no known pairs or synonyms'}.", err=True)
    if known.off:
        click.echo(f"These built-in tables are off: {', '.join(known.off)}.", err=True)
    if (stored or known.off) and had_any:
        click.echo("These replace its earlier pairs and synonyms.", err=True)
