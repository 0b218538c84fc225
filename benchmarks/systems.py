"""Indexes and searches a corpus through one interface, with anylipi or with a baseline."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import Any, Protocol

from opensearchpy import OpenSearch
from opensearchpy.helpers import bulk

from anylipi import load_model
from anylipi.index import Index, searcher_of
from anylipi.ingest_pipeline.analysis.enricher import Enricher
from anylipi.mappings.fields import ROOT, UNLISTED
from anylipi.search.parameters import MAX_RESULTS
from anylipi.search.ranking.terms import Mode
from benchmarks import icu, in_cluster

_BATCH = 50
# How many more hits to fetch, so that a tie across the last place is broken by position too.
_TIED = 40

Documents = Iterable[Mapping[str, Any]]


class Search(Protocol):
    """Returns the top `size` hits of each query, by query id. `filters` are query DSL."""

    def __call__(
        self, queries: Mapping[str, str], size: int = icu.DEPTH, filters: Iterable[Any] = ()
    ) -> icu.Run: ...


@contextmanager
def baseline_index(
    client: OpenSearch, name: str, documents: Documents, *, standard: bool
) -> Iterator[Search]:
    """Index documents for the ICU stack or the standard analyzer, and delete the index on exit."""

    def search(queries, size=icu.DEPTH, filters=()):
        options = icu.TIES_BY_POSITION | {"size": size}
        if filters:
            options["post_filter"] = {"bool": {"filter": list(filters)}}
        return icu.search(client, name, queries, standard=standard, batch=_BATCH, options=options)

    icu.index(client, name, icu.with_positions(documents), standard=standard)
    try:
        yield search
    finally:
        client.indices.delete(index=name)


@contextmanager
def anylipi_index(
    client: OpenSearch, name: str, documents: Documents, by_keys: bool = False, **options: Any
) -> Iterator[Search]:
    """Index documents with anylipi, and delete the index on exit. `options` go to `create`.

    Its search also takes the modes of `Index.rank`, or `guesses=False`. Like the baselines, it
    breaks ties by position. With `by_keys`, the documents are as a `Processor` writes them, so that
    no word reaches the vocabulary.
    """
    documents = list(documents)
    positions = {document["_id"]: number for number, document in enumerate(documents)}
    index = Index(client, name).create(["text"], **options)

    def search(queries, size=icu.DEPTH, filters=(), guesses=True, **mode):
        texts, deeper = list(queries.values()), min(size + _TIED, MAX_RESULTS)
        if guesses:
            rankings = index.rank(texts, size=deeper, filters=filters, **mode)
        else:
            rankings = list(searcher_of(index).rank(texts, deeper, Mode(**mode), [], guesses=False))
        return {
            query: sorted(hits, key=lambda hit: (-hit[1], positions[hit[0]]))[:size]
            for query, hits in zip(queries, rankings, strict=True)
        }

    try:
        if by_keys:
            bulk(client, _unlisted(documents), index=name, chunk_size=2000)
            client.indices.refresh(index=name)
        else:
            index.add(documents)
        yield search
    finally:
        index.drop()


@contextmanager
def in_cluster_index(client: OpenSearch, name: str, documents: Documents) -> Iterator[Search]:
    """Index documents with in-cluster analysis, and delete the index on exit."""
    try:
        in_cluster.index_in_cluster(client, name, list(icu.with_positions(documents)))
        yield partial(in_cluster.search_in_cluster, client, name)
    finally:
        client.indices.delete(index=name, ignore_unavailable=True)


# The three systems that are compared, each as a context manager of (client, name, documents).
INDEXERS = {
    "standard": partial(baseline_index, standard=True),
    "icu": partial(baseline_index, standard=False),
    "anylipi": anylipi_index,
}


def _unlisted(documents: list[Mapping[str, Any]]) -> Iterator[dict[str, Any]]:
    """Do as a `Processor` does, but for all documents at once, which is far quicker."""
    enricher = Enricher(load_model(), None, is_unlisted=True)
    derived, _ = enricher.enrich([{"text": [each["text"]]} for each in documents])
    for document, found in zip(documents, derived, strict=True):
        yield {**document, ROOT: found | {UNLISTED: True}}
