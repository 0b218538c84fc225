"""Prepares the raw hits of a user's own search for `Index.highlight`."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from anylipi.errors import InputError
from anylipi.ingest_pipeline.analysis.enricher import Enricher
from anylipi.mappings.fields import ROOT, UNLISTED, texts_of
from anylipi.search.ranking.terms import WeightedQuery
from anylipi.search.state import SearchState

RawHit = Mapping[str, Any]


def hits_in(given: Any) -> list[RawHit]:
    """Return the hits in a search response from either client. A list of hits is accepted too."""
    found = getattr(given, "body", given)
    for _ in range(2):
        if isinstance(found, Mapping) and "hits" in found:
            found = found["hits"]
    if isinstance(found, Mapping | str) or not isinstance(found, Iterable):
        raise InputError("give the response of a search, or the list of its hits")
    hits = list(found)
    for number, hit in enumerate(hits, 1):
        if not (isinstance(hit, Mapping) and "_id" in hit and "_source" in hit):
            raise InputError(f"hit {number} needs an _id, and a _source with the text to mark")
    return hits


def with_derived(
    hits: Sequence[RawHit], state: SearchState, query: WeightedQuery
) -> Sequence[RawHit]:
    """Recompute the derived fields that a search left out of `_source`, if key terms need them."""
    has_keys = any(w.keys for w in query.words.values()) and any(
        x.is_ours for x in state.view.target.members
    )
    if all(ROOT in hit["_source"] for hit in hits) or not has_keys:
        return hits
    metadata = state.metadata
    texts = [texts_of(hit["_source"], metadata.fields, metadata.id_field) for hit in hits]
    enricher = Enricher(state.model, metadata.language, metadata.format, is_unlisted=True)
    derived, _ = enricher.enrich(texts)
    unlisted = {UNLISTED: True} if query.statistics.has_unlisted else {}
    return [
        {**hit, "_source": {ROOT: each | unlisted, **hit["_source"]}}
        for hit, each in zip(hits, derived, strict=True)
    ]
