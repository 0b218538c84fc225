"""Stores an index's weights in its `_meta`, with a history for rolling back."""

from collections.abc import Callable
from datetime import UTC, datetime
from typing import Any

from anylipi.cluster import Cluster
from anylipi.errors import InputError
from anylipi.format_versions import check_format
from anylipi.mappings.metadata import IndexMetadata, merge_metadata
from anylipi.overrides.weight_files import GivenWeights, to_weights
from anylipi.search.weights import LARGEST, TOPIC, Weights, flatten, weights_of
from anylipi.storage import catalog

HISTORY_FORMAT = 1
HISTORY_TOPIC = "weights_history"
# The history is part of the cluster state, which must stay small.
MOST_KEPT = 20


class IndexWeights:
    """The weights stored with an index, as `Index.weights` gives them.

    A change needs no reindex, and every process that searches the index uses it within a second.
    If the name covers several indices, each of them is changed.
    """

    def __init__(self, cluster: Cluster, name: str, on_change: Callable[[], None]) -> None:
        self._cluster, self._name, self._on_change = cluster, name, on_change

    def get(self) -> Weights:
        """Return the stored weights. If their `fields` are empty, short fields count for more."""
        return weights_of(catalog.read_metadata(self._cluster, self._name))

    def store(self, weights: GivenWeights) -> None:
        """Replace all of the weights. One that is left out gets its default.

        `weights` is a `Weights`, a mapping such as `{"fields": {"title": 2}}`, or a JSON file.
        """
        self._replace(to_weights(weights))

    def reset(self) -> None:
        """Go back to the default weights. This can be rolled back too."""
        self._replace(None)

    def rollback(self) -> Weights:
        """Undo the last change, and return the weights now in use. The last 20 can be undone."""
        if not any(map(_history, catalog.read_metadata_each(self._cluster, self._name))):
            raise InputError(f"the index {self._name!r} has no earlier weights")

        def undo(metadata: IndexMetadata) -> dict[str, Any]:
            if not (entries := _history(metadata)):
                return {}
            # This raises if a newer release stored them, so that they are not brought back.
            Weights.from_json(entries[-1]["weights"])
            return _topics(entries[-1]["weights"], entries[:-1])

        catalog.change_tuning(self._cluster, self._name, undo)
        self._on_change()
        return self.get()

    def history(self) -> list[tuple[datetime, Weights]]:
        """Return the earlier weights, latest first, each after the time when it was replaced."""
        return history_of(catalog.read_metadata(self._cluster, self._name))

    def _replace(self, weights: Weights | None) -> None:
        indices = catalog.read_metadata_each(self._cluster, self._name)
        if weights:
            check_weights(weights, merge_metadata(indices))
        new = weights.to_json() if weights else None
        if all(each.tuning.get(TOPIC) == new for each in indices):
            return
        now = datetime.now(UTC).isoformat(timespec="seconds")

        def replace(metadata: IndexMetadata) -> dict[str, Any]:
            entry = {"weights": metadata.tuning.get(TOPIC), "replaced": now}
            return _topics(new, [*_history(metadata), entry][-MOST_KEPT:])

        catalog.change_tuning(self._cluster, self._name, replace)
        self._on_change()


def _topics(weights: dict[str, Any] | None, entries: list[dict[str, Any]]) -> dict[str, Any]:
    return {TOPIC: weights, HISTORY_TOPIC: {"format": HISTORY_FORMAT, "entries": entries}}


def history_of(metadata: IndexMetadata) -> list[tuple[datetime, Weights]]:
    """Return an index's earlier weights, as `IndexWeights.history` does."""
    return [
        (datetime.fromisoformat(entry["replaced"]), Weights.from_json(entry["weights"]))
        for entry in reversed(_history(metadata))
    ]


def _history(metadata: IndexMetadata) -> list[dict[str, Any]]:
    """Return the stored entries, oldest first."""
    stored = metadata.tuning.get(HISTORY_TOPIC) or {"format": HISTORY_FORMAT, "entries": []}
    check_format("the history of weights", stored["format"], HISTORY_FORMAT)
    return list(stored["entries"])


def check_weights(weights: Weights, metadata: IndexMetadata) -> None:
    """Refuse weights that would break every search, or that would silently do nothing."""
    for name, value in flatten(weights).items():
        if abs(value) > LARGEST:
            raise InputError(f"the weight {name!r} is too large; the limit is {LARGEST:,.0f}")
    searched = sorted({*metadata.searched, *(metadata.fields or ())})
    if searched and (unknown := sorted(weights.fields.keys() - set(searched))):
        raise InputError(
            f"the weights name the field {unknown[0]!r}, but the index {metadata.index!r} "
            f"searches only {', '.join(searched)}"
        )
    if searched and not any(weights.fields.get(name, 1) for name in searched):
        raise InputError("the weights give every field 0, so nothing would ever be found")
