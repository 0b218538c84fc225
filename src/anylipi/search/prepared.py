"""The query cache: keeps a query's weighted terms and DSL, and validates them on each use.

Hits are never cached. A cached query is sent in one request with the searches that its plan
depended on: its candidates' counts and the vocabulary's version. If any of those has changed, the
hits are discarded and the query is planned again.
"""

import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from anylipi.cluster import Cluster, codec
from anylipi.mappings.metadata import IndexMetadata
from anylipi.search import versions
from anylipi.search.build import build_query
from anylipi.search.cache import Cache
from anylipi.search.counter import CountCheck, digest_of
from anylipi.search.dsl import ALL_SHARDS, Clause, Filters, Search, filtered
from anylipi.search.highlight import Highlighter
from anylipi.search.parameters import BYTES_PER_REQUEST_BYTE, PREPARED_BYTES, PREPARED_CACHE_BYTES
from anylipi.search.planner import Planner
from anylipi.search.terms import Mode, WeightedQuery
from anylipi.search.views import IndexView
from anylipi.search.weigh import weigh
from anylipi.search.weights import Weights

Header = dict[str, Any]
Response = dict[str, Any]


class QueryRequest(NamedTuple):
    """A query's text, mode and filters. `is_browsing` makes it match all that the filters allow."""

    text: str
    mode: Mode
    filters: Filters
    is_browsing: bool = False


@dataclass
class PreparedQuery:
    """A weighted `query` and its `encoded` DSL, valid until `checks` or `version` change."""

    query: WeightedQuery
    metadata: IndexMetadata
    encoded: bytes
    checks: list[CountCheck]
    version: versions.VocabularyVersion

    @cached_property
    def highlighter(self) -> Highlighter:
        """The highlighter for this query's hits."""
        return Highlighter(self.metadata, self.query)

    def dsl(self, asked: QueryRequest) -> Clause:
        """Return a new copy of the query DSL, with the filters in it."""
        own = {"match_all": {}} if asked.is_browsing else codec.decode(self.encoded)
        return filtered(own, asked.filters)


class PreparedQueries:
    """Prepares and caches queries for one `IndexView`. Safe to share between threads."""

    def __init__(
        self, cluster: Cluster, view: IndexView, planner: Planner, weights: Weights
    ) -> None:
        self.cache = Cache[tuple[str, Mode, bytes, bool], PreparedQuery](PREPARED_CACHE_BYTES)
        self._cluster, self._view, self._planner, self._weights = cluster, view, planner, weights

    def get(self, asked: QueryRequest) -> PreparedQuery:
        """Return an up-to-date prepared query, from the cache if that is still valid."""
        if (known := self.cache.get(self._key(asked))) and self._checked(known, []) is not None:
            return known
        return self._prepare(asked)

    def search(
        self, asked: QueryRequest, options: Mapping[str, Any]
    ) -> tuple[PreparedQuery, Response]:
        """Run a query with `options` added to the body. Return it prepared, and the response."""
        known = self.cache.get(self._key(asked))
        if known and (answers := self._checked(known, [self._request(known, asked, options)])):
            return known, answers[0]
        new = self._prepare(asked)
        (answer,) = self._cluster.msearch([self._request(new, asked, options)])
        return new, answer

    def _key(self, asked: QueryRequest) -> tuple[str, Mode, bytes, bool]:
        filters = codec.compact(codec.encode(list(asked.filters)))
        return asked.text, asked.mode, filters, self._planner.allows_expensive_queries

    def _prepare(self, asked: QueryRequest) -> PreparedQuery:
        text, mode, filters, _ = asked
        key, fields = self._key(asked), self._view.searched_among(mode.fields)
        version, checks = self._planner.known_version(), list[CountCheck]()
        (plan,) = self._planner.plan([text], filters, fields, mode.prefix, checks)
        query = weigh(plan, self._weights, mode)
        encoded = codec.compact(codec.encode(build_query(query)))
        prepared = PreparedQuery(query, self._view.metadata, encoded, checks, version)
        if self._planner.known_version() == version:
            sent = len(encoded) + len(key[2]) + sum(len(each.search) for each in checks)
            self.cache.put(key, prepared, PREPARED_BYTES + BYTES_PER_REQUEST_BYTE * sent)
        return prepared

    def _checked(
        self, prepared: PreparedQuery, searches: Sequence[tuple[Header, Search]]
    ) -> list[Response] | None:
        """Send searches with the query's checks. Return their responses, or None if it is stale."""
        view, checks = self._view, prepared.checks
        documents = {"index": view.target.name, "ignore_unavailable": True}
        words = versions.header_for(view.vocabularies)
        answers = self._cluster.msearch(
            [
                *searches,
                *((documents, check.search) for check in checks),
                *((words, search) for search in versions.version_searches(view.vocabularies)),
            ]
        )
        own, end = len(searches), len(searches) + len(checks)
        version = self._planner.expander.version = versions.read_version(answers[end:])
        digests = [check.digest for check in checks]
        if version == prepared.version and list(map(digest_of, answers[own:end])) == digests:
            return answers[:own]
        # A write that makes one query stale makes nearly all stale, since it changes every IDF.
        self.cache.clear()
        return None

    def _request(
        self, prepared: PreparedQuery, asked: QueryRequest, options: Mapping[str, Any]
    ) -> tuple[Header, Search]:
        # Replicas order equal scores differently. So every page of a query, from any process, must
        # go to the same ones. Other queries go to others.
        replicas = f"{zlib.crc32(codec.encode([asked.text, list(asked.filters)])):08x}"
        header = {"index": self._view.target.name, "preference": replicas, **ALL_SHARDS}
        return header, self._view.target.scoped({"query": prepared.dsl(asked), **options})
