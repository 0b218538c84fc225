"""Weights as an index keeps them, with the ones that they replaced, and as a file."""

import json
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from anylipi.cluster import Cluster
from anylipi.errors import InputError
from anylipi.files import read_lines
from anylipi.files.streams import name_of
from anylipi.format_versions import check_format
from anylipi.mappings.metadata import IndexMetadata, merge_metadata
from anylipi.relevance.knobs import flatten
from anylipi.search.weights import TOPIC, Weights
from anylipi.storage import catalog

HISTORY_FORMAT = 1
HISTORY_TOPIC = "weights_history"
# The history is part of the cluster's state, which must stay small.
MOST_KEPT = 20
# Weights are multiplied together, and a cluster refuses every query whose boost overflows.
_LARGEST = 1e6


def store_weights(cluster: Cluster, name: str, weights: Weights | None) -> None:
    """Make every searcher use these weights, or with None the defaults."""
    metadata_list, new = catalog.read_metadata_each(cluster, name), weights and weights.to_json()
    if weights:
        check_weights(weights, merge_metadata(metadata_list))
    if all(each.tuning.get(TOPIC) == new for each in metadata_list):
        return
    now = datetime.now(UTC).isoformat(timespec="seconds")
    for each in metadata_list:
        entry = {"weights": each.tuning.get(TOPIC), "replaced": now}
        # The history goes first, so that a failure between the two writes loses nothing.
        _store_history(cluster, each.index, [*history(each), entry][-MOST_KEPT:])
        catalog.store_tuning(cluster, each.index, TOPIC, new)


def roll_back(cluster: Cluster, name: str) -> Weights:
    """Give each index the weights that its present ones replaced, and return those now in use."""
    if not (metadata_list := list(filter(history, catalog.read_metadata_each(cluster, name)))):
        raise InputError(f"the index {name!r} has no earlier weights")
    for each in metadata_list:
        *entries, last = history(each)
        # Weights that this release cannot read are not brought back.
        Weights.from_json(last["weights"])
        catalog.store_tuning(cluster, each.index, TOPIC, last["weights"])
        _store_history(cluster, each.index, entries)
    return Weights.from_json(catalog.read_metadata(cluster, name).tuning.get(TOPIC))


def history(metadata: IndexMetadata) -> list[dict[str, Any]]:
    """Return the earlier `weights` as stored, each with when it was `replaced`, oldest first."""
    stored = metadata.tuning.get(HISTORY_TOPIC) or {"format": HISTORY_FORMAT, "entries": []}
    check_format("the history of weights", stored["format"], HISTORY_FORMAT)
    return list(stored["entries"])


def _store_history(cluster: Cluster, name: str, entries: list[dict[str, Any]]) -> None:
    stored = {"format": HISTORY_FORMAT, "entries": entries}
    catalog.store_tuning(cluster, name, HISTORY_TOPIC, stored)


def check_weights(weights: Weights, metadata: IndexMetadata) -> None:
    """Refuse weights that would break every search, or that would silently do nothing."""
    for knob, value in flatten(weights).items():
        if abs(value) > _LARGEST:
            raise InputError(f"the weight {knob!r} is too large; the limit is {_LARGEST:,.0f}")
    searched = sorted({*metadata.searched, *(metadata.fields or ())})
    if searched and (unknown := sorted(weights.fields.keys() - set(searched))):
        raise InputError(
            f"the weights name the field {unknown[0]!r}, but the index {metadata.index!r} "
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
