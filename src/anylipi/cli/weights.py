"""`anylipi weights`."""

from collections.abc import Callable
from typing import Any

import click

from anylipi.cli.connection import cluster_options
from anylipi.cluster import Cluster
from anylipi.relevance import stored
from anylipi.relevance.knobs import changes, flatten, value_of
from anylipi.search.weights import TOPIC, Weights
from anylipi.storage import catalog
from anylipi.terminal import printable

_index = click.option("--index", "name", required=True, metavar="NAME", help="The index.")


@click.group("weights")
def command() -> None:
    """Show, store or roll back an index's weights. Every searcher uses the stored ones.

    \b
    Example:
      anylipi weights show --index news --json > weights.json
      anylipi weights store weights.json --index archive
      anylipi weights rollback --index archive
    """


@command.command()
@_index
@click.option("--json", "as_json", is_flag=True, help="Print JSON, as `store` takes it.")
@cluster_options
def show(name: str, as_json: bool, connect: Callable[[], Any]) -> None:
    """Print the weights in use, and what a rollback would change."""
    metadata = catalog.read_metadata(Cluster(connect()), name)
    weights = Weights.from_json(metadata.tuning.get(TOPIC))
    if as_json:
        click.echo(stored.weights_text(weights), nl=False)
        return
    knobs = [*flatten(Weights(dict.fromkeys(metadata.searched, 1.0))), *flatten(weights)]
    width, changed = max(map(len, knobs)), changes(Weights(), weights)
    for knob in dict.fromkeys(knobs):
        default = f"  (default {changed[knob][0]:g})" if knob in changed else ""
        click.echo(f"{printable(knob):{width}}  {value_of(weights, knob):g}{default}")
    if entries := stored.history(metadata):
        click.echo("\nEarlier weights, the latest first:")
    for entry in reversed(entries):
        click.echo(f"  until {entry['replaced']}: {_briefly(Weights.from_json(entry['weights']))}")


@command.command()
@click.argument("file")
@_index
@cluster_options
def store(file: str, name: str, connect: Callable[[], Any]) -> None:
    """Store the weights in a JSON FILE. Those that it leaves out get their defaults."""
    weights = stored.read_weights(file)
    stored.store_weights(Cluster(connect()), name, weights)
    _say_in_use(name, weights)


@command.command()
@_index
@cluster_options
def rollback(name: str, connect: Callable[[], Any]) -> None:
    """Undo the last change of weights. Run it again to go further back."""
    _say_in_use(name, stored.roll_back(Cluster(connect()), name))


@command.command()
@_index
@cluster_options
def reset(name: str, connect: Callable[[], Any]) -> None:
    """Go back to the default weights. This too can be rolled back."""
    stored.store_weights(Cluster(connect()), name, None)
    _say_in_use(name, Weights())


def _say_in_use(name: str, weights: Weights) -> None:
    click.echo(f"{name} now uses {_briefly(weights)}.", err=True)


def _briefly(weights: Weights) -> str:
    changed = [f"{knob} {new:g}" for knob, (_, new) in changes(Weights(), weights).items()]
    return printable(", ".join(changed)) or "the defaults"
