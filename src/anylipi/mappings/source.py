"""Finds the fields missing from `_source`, which an update or a reindex would otherwise lose."""

from collections.abc import Mapping
from typing import Any

from anylipi.mappings.fields import ROOT
from anylipi.mappings.properties import mapped_fields

_VECTORS = ("dense_vector", "sparse_vector", "rank_vectors", "semantic_text")


def unstored_fields(mappings: Mapping[str, Any]) -> list[str]:
    """Return the patterns of the user's fields that an index does not keep in `_source`."""
    source = mappings.get("_source", {})
    if source.get("enabled") is False or "*" not in (source.get("includes") or "*"):
        return ["*"]
    # Excluding derived fields is harmless, since every write computes them again.
    return [each for each in source.get("excludes", ()) if each.partition(".")[0] != ROOT]


def has_vectors(mappings: Mapping[str, Any]) -> bool:
    """Say whether an index has vector fields, which Elasticsearch 9.2+ returns only on request."""
    return any(inner.get("type") in _VECTORS for _, inner in mapped_fields(mappings))
