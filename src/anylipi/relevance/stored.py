"""Weights as an index keeps them, with the ones that they replaced, and as a file."""

import json
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from anylipi.cluster import Cluster, catalog
from anylipi.errors import InputError
from anylipi.files import read_lines
from anylipi.files.streams import name_of
from anylipi.mappings.description import Description
from anylipi.relevance.knobs import flatten
from anylipi.search.weights import TOPIC, Weights

HISTORY_FORMAT = 1
HISTORY_TOPIC = "weights_history"
# The history is part of the cluster's state, which must stay small.
MOST_KEPT = 20
# Weights are multiplied together, and a cluster refuses every query whose boost overflows.
_LARGEST = 1e6


def store_weights(cluster: Cluster, name: str, weights: Weights | None) -> None:
    """Make every searcher use these weights, or with None the defaults."""
    description = catalog.describe(cluster, name)
    if weights:
        check_weights(weights, description)
    old, new = description.tuning.get(TOPIC), weights and weights.to_json()
    if old == new:
        return
    entry = {"weights": old, "replaced": datetime.now(UTC).isoformat(timespec="seconds")}
    # The history goes first, so that a failure between the two writes loses nothing.
    _store_history(cluster, name, [*history(description), entry][-MOST_KEPT:])
    catalog.store_tuning(cluster, name, TOPIC, new)


def roll_back(cluster: Cluster, name: str) -> Weights:
    """Bring back the weights that the present ones replaced, and return them."""
    if not (entries := history(catalog.describe(cluster, name))):
        raise InputError(f"the index {name!r} has no earlier weights")
    old = entries.pop()["weights"]
    restored = Weights.from_json(old)
    catalog.store_tuning(cluster, name, TOPIC, old)
    _store_history(cluster, name, entries)
    return restored


def history(description: Description) -> list[dict[str, Any]]:
    """Return the earlier `weights` as stored, each with when it was `replaced`, oldest first."""
    stored = description.tuning.get(HISTORY_TOPIC) or {"format": HISTORY_FORMAT, "entries": []}
    if stored["format"] > HISTORY_FORMAT:
        raise InputError(
            f"the history of weights has format {stored['format']}, and this anylipi reads up to "
            f"{HISTORY_FORMAT}; upgrade anylipi"
        )
    return list(stored["entries"])


def _store_history(cluster: Cluster, name: str, entries: list[dict[str, Any]]) -> None:
    stored = {"format": HISTORY_FORMAT, "entries": entries}
    catalog.store_tuning(cluster, name, HISTORY_TOPIC, stored)


def check_weights(weights: Weights, description: Description) -> None:
    """Refuse weights that would break every search, or that would silently do nothing."""
    for knob, value in flatten(weights).items():
        if abs(value) > _LARGEST:
            raise InputError(f"the weight {knob!r} is too large; the limit is {_LARGEST:,.0f}")
    searched = sorted({*description.searched, *(description.fields or ())})
    if searched and (unknown := sorted(weights.fields.keys() - set(searched))):
        raise InputError(
            f"the weights name the field {unknown[0]!r}, but the index {description.index!r} "
            f"searches only {', '.join(searched)}"
        )
    if searched and not any(weights.fields.get(name, 1) for name in searched):
        raise InputError("the weights give every field 0, so nothing would ever be found")


def read_weights(path: str | Path) -> Weights:
    """Read a JSON object of weights. One that it leaves out has its default."""
    name, text = name_of(path), "\n".join(line for _, line in read_lines(path))
    try:
        values = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"{name}:{error.lineno}: not valid JSON: {error.msg}") from None
    except (RecursionError, ValueError):
        values = None
    if not isinstance(values, dict):
        raise InputError(f'{name}: expected an object such as {{"fields": {{"title": 2}}}}')
    try:
        return Weights.from_json(values)
    except (InputError, OverflowError) as error:
        raise InputError(f"{name}: {error}") from None


def weights_text(weights: Weights) -> str:
    """Return weights as `read_weights` takes them."""
    return json.dumps(weights.to_json(), indent=2) + "\n"
