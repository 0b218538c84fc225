"""`anylipi weights`."""

from typing import Any

import click

from anylipi.cli.options import index_option
from anylipi.cli.options.cluster import cluster_options
from anylipi.cluster import Cluster
from anylipi.index import Index
from anylipi.overrides.weight_files import to_weights, weights_text
from anylipi.overrides.weights import history_of
from anylipi.search.searcher import Searcher
from anylipi.search.weights import FIELD_PREFIX, Weights, changes, flatten, weights_of
from anylipi.storage import catalog
from anylipi.terminal import printable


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
@index_option()
@click.option("--json", "as_json", is_flag=True, help="Print JSON, as `store` takes it.")
@cluster_options
def show(name: str, as_json: bool, client: Any) -> None:
    """Print the weights in use, and the earlier ones."""
    metadata = catalog.read_metadata(cluster := Cluster(client), name)
    weights = weights_of(metadata)
    if as_json:
        click.echo(weights_text(weights), nl=False)
        return
    short = {} if weights.fields else Searcher(cluster, name).state().weights.fields
    values = flatten(Weights({**dict.fromkeys(metadata.searched, 1.0), **short})) | flatten(weights)
    width, changed = max(map(len, values)), changes(Weights(), weights)
    for weight, value in values.items():
        default = f"  (default {changed[weight][0]:g})" if weight in changed else ""
        reason = "  (a short field)" * any(weight == FIELD_PREFIX + field for field in short)
        click.echo(f"{printable(weight):{width}}  {value:g}{default}{reason}")
    if history := history_of(metadata):
        click.echo("\nEarlier weights, the latest first:")
    for replaced, earlier in history:
        click.echo(f"  until {replaced.isoformat()}: {_briefly(earlier)}")


@command.command()
@click.argument("file")
@index_option()
@cluster_options
def store(file: str, name: str, client: Any) -> None:
    """Store the weights in a JSON FILE. Those that it leaves out get their defaults."""
    weights = to_weights(file)
    Index(client, name).weights.store(weights)
    _say_in_use(name, weights)


@command.command()
@index_option()
@cluster_options
def rollback(name: str, client: Any) -> None:
    """Undo the last change of weights. Run it again to go further back."""
    _say_in_use(name, Index(client, name).weights.rollback())


@command.command()
@index_option()
@cluster_options
def reset(name: str, client: Any) -> None:
    """Go back to the default weights. This too can be rolled back."""
    Index(client, name).weights.reset()
    _say_in_use(name, Weights())


def _say_in_use(name: str, weights: Weights) -> None:
    click.echo(f"{name} now uses {_briefly(weights)}.", err=True)


def _briefly(weights: Weights) -> str:
    changed = [f"{name} {new:g}" for name, (_, new) in changes(Weights(), weights).items()]
    return printable(", ".join(changed)) or "the defaults"
