"""Settings and mappings for an index of documents. They need only the core analyzers."""

from collections.abc import Mapping
from typing import Any

from anylipi.mappings.description import Description
from anylipi.mappings.fields import ROOT, UNLISTED, Derived

_KEYS = {"type": "text", "analyzer": "whitespace", "norms": False}
_DERIVED: dict[Derived, dict[str, Any]] = {
    Derived.WORD: {"type": "text", "analyzer": "whitespace"},
    # Positions let a phrase match where the vocabulary is missing.
    Derived.ISO: _KEYS,
    Derived.SOUNDEX: _KEYS,
    Derived.SPELLING: _KEYS | {"analyzer": "standard", "index_options": "docs"},
}
_KEYWORD = {"fields": {"keyword": {"type": "keyword", "ignore_above": 256}}}
_DETECTED = ("long", "double", "date")
# Each searched field takes six of these, and a spreadsheet can be wide.
_MOST_FIELDS = 5000


def index_body(
    description: Description,
    settings: Mapping[str, Any] | None = None,
    mappings: Mapping[str, Any] | None = None,
) -> dict[str, Any]:
    """Return the request that creates an index: the user's own settings and mappings, and ours.

    Fields that the user does not map are typed by their first value, numbers in a CSV included.
    A later value of another type is kept and searched, though not by that type.
    """
    own = dict(mappings or {})
    derived = [
        {
            f"{ROOT}_{kind}_{seen}": {
                "path_match": kind.of("*"),
                "match_mapping_type": seen,
                "mapping": mapping,
            }
        }
        for kind, mapping in _DERIVED.items()
        # A key that looks like a number or a date is a key all the same. "*" would take in objects.
        for seen in ("string", *_DETECTED)
    ]
    lenient = [
        {
            f"{ROOT}_{kind}": {
                "match_mapping_type": kind,
                "mapping": {"type": kind, "ignore_malformed": True, **_KEYWORD},
            }
        }
        for kind in _DETECTED
    ]
    root = {"dynamic": True, "properties": {UNLISTED: {"type": "boolean"}}}
    return {
        "settings": {"index.mapping.total_fields.limit": _MOST_FIELDS, **_flat(settings or {})},
        "mappings": {
            "numeric_detection": True,
            **own,
            "_meta": {**own.get("_meta", {}), ROOT: description.to_meta()},
            "dynamic_templates": [*derived, *own.get("dynamic_templates", ()), *lenient],
            "properties": {**own.get("properties", {}), ROOT: root},
        },
    }


def _flat(settings: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """Settings by their full dotted names, so that the user's replace ours however they are put."""
    flat = {}
    for key, value in settings.items():
        if isinstance(value, Mapping):
            flat |= _flat(value, f"{prefix}{key}.")
        else:
            flat[f"index.{(prefix + key).removeprefix('index.')}"] = value
    return flat
