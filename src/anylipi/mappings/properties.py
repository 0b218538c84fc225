"""Traverses and merges mappings in the form that a cluster returns."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any


def mapped_fields(
    mapping: Mapping[str, Any], prefix: str = ""
) -> Iterator[tuple[str, Mapping[str, Any]]]:
    """Yield the dotted path and the mapping of each field, objects included."""
    for name, inner in mapping.get("properties", {}).items():
        yield prefix + name, inner
        yield from mapped_fields(inner, f"{prefix}{name}.")


def mapping_at(mapping: Mapping[str, Any], path: str) -> Mapping[str, Any]:
    """Return the mapping of the field at a dotted path. It is empty if there is none."""
    for step in path.split("."):
        mapping = mapping.get("properties", {}).get(step, {})
    return mapping


def is_object(mapping: Mapping[str, Any]) -> bool:
    """Say whether a field is an object or nested, as opposed to a field of values."""
    return mapping.get("type", "object") in ("object", "nested")


def union(mappings: Iterable[Mapping[str, Any]]) -> dict[str, Any]:
    """Merge mappings recursively. The last wins, and the others add the fields that it lacks."""
    joined: dict[str, Any] = {}
    for mapping in mappings:
        earlier = joined.get("properties")
        joined = dict(mapping)
        if earlier and is_object(mapping):
            joined["properties"] = earlier | {
                name: union([earlier.get(name, {}), inner])
                for name, inner in mapping.get("properties", {}).items()
            }
    return joined
