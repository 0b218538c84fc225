"""All that a search needs to know of an index, kept for a moment and then read again."""

import logging
import time
from collections.abc import Sequence
from typing import NamedTuple

from anylipi.cluster import Cluster, vocabularies
from anylipi.errors import ClusterError, InputError
from anylipi.mappings.description import Description
from anylipi.mappings.fields import mapped_name
from anylipi.search import weights
from anylipi.search.columns.catalog import Columns, listed
from anylipi.search.known_pairs import KnownPairs
from anylipi.search.parameters import READABLE_LIFETIME
from anylipi.search.planner import Planner
from anylipi.search.views import View, read_view
from anylipi.search.weights import Weights
from anylipi.transliteration import Model

_log = logging.getLogger(__name__)


class State(NamedTuple):
    """An index as it was at `read_at`."""

    view: View
    model: Model
    weights: Weights
    planner: Planner
    columns: Columns
    read_at: float

    @property
    def description(self) -> Description:
        """What the index says of itself, without the fields that the role hides."""
        return self.view.description

    def searched_among(self, names: Sequence[str]) -> list[str]:
        """Return the searched fields that have these names, or are inside objects that do."""
        description, found = self.description, list[str]()
        for name in map(mapped_name, names):
            inside = [f for f in description.searched if f"{f}.".startswith(f"{name}.")]
            # A field that the index was made with may be in no document yet.
            is_hidden = name in self.view.target.description.searched
            if not inside and (is_hidden or name not in (description.fields or ())):
                known = listed(description.searched)
                raise InputError(f"{name!r} is not a searched field; those are {known}")
            found += inside or [name]
        return list(dict.fromkeys(found))

    @property
    def indices(self) -> list[str]:
        """The real indices that are searched."""
        return [member.index for member in self.view.target.members]


def read_state(cluster: Cluster, name: str, old: State | None) -> State:
    """Return the state of a name now. Each warning is logged when it first holds."""
    is_recent = old and old.read_at // READABLE_LIFETIME == time.monotonic() // READABLE_LIFETIME
    view = read_view(cluster, name, old.view.unmapped if old and is_recent else ())
    if old and old.view == view:
        return old._replace(read_at=time.monotonic())
    is_loaded = old and old.model.name == view.description.model
    model = old.model if old and is_loaded else _model(cluster, view.description)
    known = KnownPairs.of([member.description for member in view.target.members])
    stored = Weights.from_json(view.description.tuning.get(weights.TOPIC))
    for warning in view.warnings:
        if not old or warning not in old.view.warnings:
            _log.warning("%s", warning)
    planner = Planner(cluster, view, model, known)
    return State(view, model, stored, planner, Columns(view.target), time.monotonic())


def _model(cluster: Cluster, description: Description) -> Model:
    try:
        return vocabularies.model_of(cluster, description)
    except ClusterError as error:
        # The view warns of a vocabulary that cannot be read.
        if error.status != 403:
            raise
        return vocabularies.shipped_for(description)
