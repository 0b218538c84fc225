"""Reads all that a search needs from an index: its fields, model, weights and lexicon."""

import logging
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

from anylipi.cache import Cache
from anylipi.cluster import Cluster
from anylipi.cluster.adapter import ANY
from anylipi.errors import ClusterError
from anylipi.mappings.metadata import IndexMetadata
from anylipi.search.columns.catalog import ColumnCatalog
from anylipi.search.dsl import Search
from anylipi.search.field_weights import with_short_fields
from anylipi.search.highlighting.highlight import Highlighter
from anylipi.search.parameters import PREPARED_CACHE_BYTES, READABLE_LIFETIME
from anylipi.search.plain_writes import outdated_warning, underived_warning
from anylipi.search.planning.planner import Planner
from anylipi.search.ranking.terms import Mode, WeightedQuery
from anylipi.search.sources import SeenSizes, SourceFetcher
from anylipi.search.views import IndexView, read_view
from anylipi.search.vocabulary import VocabularyState, read_vocabulary
from anylipi.search.weights import Weights, weights_of
from anylipi.storage import models
from anylipi.transliteration import Model

_log = logging.getLogger(__name__)

# The setting that a cluster names when it refuses a prefix, fuzzy or regexp query.
EXPENSIVE_QUERIES = "allow_expensive_queries"


class StaleStateError(Exception):
    """The index has changed since its state was read."""


@dataclass
class PreparedQuery:
    """One try of a query: its weighted terms, and its `encoded` query DSL."""

    query: WeightedQuery
    metadata: IndexMetadata
    encoded: bytes

    @cached_property
    def highlighter(self) -> Highlighter:
        """The highlighter for this query's hits."""
        return Highlighter(self.metadata, self.query)

    @property
    def size(self) -> int:
        """Its estimated size in bytes."""
        return 10_000 + 5 * len(self.encoded)


@dataclass
class SearchState:
    """A snapshot of an index at `read_at` (monotonic time), with the caches that depend on it.

    Each search works on a copy, in which `is_checked` says that it has been found up to date.
    """

    cluster: Cluster
    view: IndexView
    model: Model
    weights: Weights
    planner: Planner
    queries: Cache[tuple[str, Mode, bool, bool], PreparedQuery]
    columns: ColumnCatalog
    sizes: SeenSizes
    read_at: float
    is_checked: bool = False

    def effective(self, weights: Weights, boosts: Mapping[str, float]) -> Weights:
        """Return the weights that a search with these boosts would use if `weights` were stored."""
        are_own = weights == self.weights
        if boosts:
            # The index's own have default field weights, which a search's boosts replace.
            stored = weights_of(self.metadata) if are_own else weights
            return replace(stored, fields={**stored.fields, **boosts})
        if are_own:
            return weights
        return with_short_fields(weights, self.metadata.searched, self.planner.field_lengths)

    def send(
        self, searches: Sequence[tuple[Any, Search]], omit: Sequence[str] = ()
    ) -> list[dict[str, Any]]:
        """Send a multi-search. The first also checks the state, and may raise StaleStateError."""
        checks = [] if self.is_checked else self.vocabulary.checks(self.view)
        responses = self.cluster.msearch([*searches, *checks], omit=omit)
        if self.vocabulary.is_stale(responses[len(searches) :]):
            raise StaleStateError
        self.is_checked = True
        return responses[: len(searches)]

    def fetcher(self) -> SourceFetcher:
        """Return what fetches, for one request, the documents that it only looks through."""
        return SourceFetcher(self.cluster, self.view.target, self.sizes)

    @property
    def vocabulary(self) -> VocabularyState:
        """The lexicon, and how far it can be trusted."""
        return self.planner.vocabulary

    @cached_property
    def is_watched(self) -> bool:
        """Whether its checks show every change that anylipi makes, so that it need not expire."""
        # A field is mapped only once its first document is written, which is after its words.
        searched = self.view.target.metadata.searched
        # Others may map a field, or delete the documents that they wrote, with no trace.
        if self.vocabulary.has_underived or self.view.is_attached:
            return False
        return self.vocabulary.has_counts and self.planner.lexicon.fields.issubset(searched)

    @property
    def warnings(self) -> list[str]:
        """What keeps searches from finding all that they should."""
        underived = [underived_warning(self.view.target.name)] * self.vocabulary.has_underived
        return [*self.vocabulary.warnings, *underived]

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
    now = time.monotonic()
    is_recent = old and old.read_at // READABLE_LIFETIME == now // READABLE_LIFETIME
    view = read_view(cluster, name, old.view.unmapped if old and is_recent else ())
    same = old if old and old.view == view else None
    is_loaded = old and old.model.name == view.metadata.model
    model = old.model if old and (same or is_loaded) else _model(cluster, view.metadata)
    is_alike = old and old.model is model and old.view.vocabularies == view.vocabularies
    words = read_vocabulary(cluster, view, model, old.vocabulary if old and is_alike else None)
    sizes = old.sizes if old else SeenSizes()
    if not is_recent and (outdated := outdated_warning(cluster, view, sizes)):
        _log.warning("%s", outdated)
    if same and same.vocabulary == words:
        return replace(same, read_at=now)
    planner = Planner(cluster, view, model, words, same.planner if same else None)
    state = SearchState(
        cluster,
        view,
        model,
        with_short_fields(weights_of(view.metadata), view.metadata.searched, planner.field_lengths),
        planner,
        Cache(PREPARED_CACHE_BYTES, lambda query: query.size),
        same.columns
        if same
        else ColumnCatalog(view.target, partial(_allows_regexp, cluster, name)),
        sizes,
        now,
    )
    for warning in (*view.warnings, *state.warnings):
        if not old or warning not in (*old.view.warnings, *old.warnings):
            _log.warning("%s", warning)
    return state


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
        # A 403 means that the vocabulary is unreadable, which has a warning of its own.
        if error.status != 403:
            raise
        return models.shipped_for(metadata)
