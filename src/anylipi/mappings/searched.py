"""Finds the fields of `_source` behind the text that an index's own mappings search."""

from collections.abc import Collection, Mapping
from typing import Any

from anylipi.mappings.metadata import TEXT_TYPES
from anylipi.mappings.properties import mapped_fields

KEYWORD_TYPES = ("keyword", "wildcard")


def searched_fields(mappings: Mapping[str, Any]) -> list[str]:
    """Return the fields that reach an indexed text field, or if there is none, a keyword.

    A field reaches its multi-fields and the targets of its `copy_to`.
    """
    return _reaching(mappings, TEXT_TYPES) or _reaching(mappings, KEYWORD_TYPES)


def source_fields(mappings: Mapping[str, Any], name: str) -> list[str]:
    """Return the fields that feed one: itself or its parent, and all that `copy_to` it."""
    fields = dict(mapped_fields(mappings))
    parent, _, last = name.rpartition(".")
    name = parent if last in fields.get(parent, {}).get("fields", ()) else name
    return [name, *(path for path, inner in fields.items() if name in copy_targets(inner))]


def _reaching(mappings: Mapping[str, Any], kinds: Collection[str]) -> list[str]:
    fields = dict(mapped_fields(mappings))
    indexed = {
        path
        for path, inner in fields.items()
        for form in (inner, *inner.get("fields", {}).values())
        if form.get("type") in kinds and form.get("index", True)
    }
    return [path for path, inner in fields.items() if indexed & {path, *copy_targets(inner)}]


def copy_targets(mapping: Mapping[str, Any]) -> list[str]:
    """Return the fields that a field is copied to."""
    targets = mapping.get("copy_to", [])
    return [targets] if isinstance(targets, str) else list(targets)
