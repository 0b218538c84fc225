"""Reads all that a search needs from an index: its fields, model, weights and known pairs."""

import logging
import time
from functools import partial
from typing import NamedTuple

from anylipi.cluster import Cluster
from anylipi.cluster.adapter import ANY
from anylipi.errors import ClusterError
from anylipi.mappings.metadata import IndexMetadata
from anylipi.search.columns.catalog import ColumnCatalog
from anylipi.search.known_pairs import KnownPairs
from anylipi.search.parameters import READABLE_LIFETIME
from anylipi.search.planner import Planner
from anylipi.search.prepared import PreparedQueries
from anylipi.search.views import IndexView, read_view
from anylipi.search.weights import Weights, weights_of
from anylipi.storage import models
from anylipi.transliteration import Model

_log = logging.getLogger(__name__)

# The setting that a cluster names when it refuses a prefix, fuzzy or regexp query.
EXPENSIVE_QUERIES = "allow_expensive_queries"


class SearchState(NamedTuple):
    """A snapshot of an index at `read_at` (monotonic time), with the caches that depend on it."""

    view: IndexView
    model: Model
    weights: Weights
    planner: Planner
    queries: PreparedQueries
    columns: ColumnCatalog
    read_at: float

    @property
    def metadata(self) -> IndexMetadata:
        """The index metadata, without the fields that the user's role hides."""
        return self.view.metadata

    @property
    def indices(self) -> list[str]:
        """The concrete indices that are searched."""
        return [member.index for member in self.view.target.members]


def read_state(cluster: Cluster, name: str, old: SearchState | None) -> SearchState:
    """Read the state of an index, alias or pattern, and log any new warnings.

    If nothing has changed since `old`, its caches are kept.
    """
    is_recent = old and old.read_at // READABLE_LIFETIME == time.monotonic() // READABLE_LIFETIME
    view = read_view(cluster, name, old.view.unmapped if old and is_recent else ())
    if old and old.view == view:
        return old._replace(read_at=time.monotonic())
    is_loaded = old and old.model.name == view.metadata.model
    model = old.model if old and is_loaded else _model(cluster, view.metadata)
    known = KnownPairs.of([member.metadata for member in view.target.members])
    stored = weights_of(view.metadata)
    for warning in view.warnings:
        if not old or warning not in old.view.warnings:
            _log.warning("%s", warning)
    planner = Planner(cluster, view, model, known)
    queries = PreparedQueries(cluster, view, planner, stored)
    columns = ColumnCatalog(view.target, partial(_allows_regexp, cluster, name))
    return SearchState(view, model, stored, planner, queries, columns, time.monotonic())


def _allows_regexp(cluster: Cluster, name: str, field: str) -> bool:
    """Try a regular expression, since few roles may read the setting that forbids them."""
    try:
        cluster.msearch([(name, {**ANY, "query": {"regexp": {field: "a"}}})])
    except ClusterError as error:
        if EXPENSIVE_QUERIES not in str(error):
            raise
        return False
    return True


def _model(cluster: Cluster, metadata: IndexMetadata) -> Model:
    try:
        return models.model_of(cluster, metadata)
    except ClusterError as error:
        # A 403 means that the vocabulary is unreadable, and the view already warns of that.
        if error.status != 403:
            raise
        return models.shipped_for(metadata)
