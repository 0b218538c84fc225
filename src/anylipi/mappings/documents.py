"""Builds the settings and mappings of a document index. They use only core analyzers."""

from collections.abc import Mapping
from typing import Any

from anylipi.mappings.columns.inference import LONGEST_KEYWORD, PROSE
from anylipi.mappings.fields import PAGE, ROOT, UNLISTED, Derived
from anylipi.mappings.metadata import IndexMetadata, has_word_pages
from anylipi.mappings.properties import mapped_fields, mapping_at

_KEYS = {"type": "text", "analyzer": "whitespace", "norms": False}
_DERIVED: dict[Derived, dict[str, Any]] = {
    # Indexing first characters lets an initial match a name with a single term lookup.
    Derived.WORD: {
        "type": "text",
        "analyzer": "whitespace",
        "index_prefixes": {"min_chars": 1, "max_chars": 1},
    },
    # These two keep positions, so that phrases match even without a vocabulary.
    Derived.ISO: _KEYS,
    Derived.SOUNDEX: _KEYS,
    Derived.SPELLING: _KEYS | {"analyzer": "standard", "index_options": "docs"},
}
_KEYWORD = {"fields": {"keyword": {"type": "keyword", "ignore_above": LONGEST_KEYWORD}}}
# Integers are mapped as doubles too. Otherwise a price of 10.5 that came after one of 10 would sort
# as 10.
_DETECTED = {"long": "double", "double": "double", "date": "date"}
FIELD_LIMIT = "index.mapping.total_fields.limit"
# The limit on mapped fields. Each searched field uses seven, and a spreadsheet can be wide.
MOST_FIELDS = 5000


def index_body(
    metadata: IndexMetadata,
    settings: Mapping[str, Any] | None = None,
    mappings: Mapping[str, Any] | None = None,
) -> dict[str, Any]:
    """Return the body that creates an index: the user's settings and mappings, merged with ours.

    A field that neither the user nor a writer's sample maps is typed by its first value. Numbers
    written as strings, as in a CSV, count as numbers. A later value of another type is still stored
    and searched as text.
    """
    own = dict(mappings or {})
    others = [
        _template(seen, lenient(kind), match_mapping_type=seen) for seen, kind in _DETECTED.items()
    ]
    # Record the format on a field too: a role with only `read` can see a field's `meta`, but not
    # the index's `_meta`.
    unlisted = {"type": "boolean", "meta": {"format": str(metadata.format)}}
    page = {PAGE: {"type": "long"}} if has_word_pages(metadata.format) else {}
    root = {"dynamic": True, "properties": {UNLISTED: unlisted} | page}
    templates = [*_derived_templates(), *own.get("dynamic_templates", ()), *others]
    return {
        "settings": {FIELD_LIMIT: MOST_FIELDS, **flat_settings(settings or {})},
        "mappings": {
            "numeric_detection": True,
            **own,
            "_meta": {**own.get("_meta", {}), ROOT: metadata.to_meta()},
            "dynamic_templates": templates,
            "properties": {**own.get("properties", {}), ROOT: root},
        },
    }


def with_derived_first(mappings: Mapping[str, Any]) -> list[dict[str, Any]] | None:
    """Return an index's dynamic templates with ours first, or None if they are in that order.

    The first template that matches a new field wins, and a cluster puts those from an index
    template ahead of ours.
    """
    ours = _derived_templates()
    names = {name for template in ours for name in template}
    found = mappings.get("dynamic_templates", [])
    rest = [template for template in found if names.isdisjoint(template)]
    return None if found[len(found) - len(rest) :] == rest else [*ours, *rest]


def mismapped_warning(index: str, mappings: Mapping[str, Any]) -> str | None:
    """Return a warning if any derived field has the wrong type or analyzer, or else None."""
    wrong = {
        path: None
        for kind, wanted in _DERIVED.items()
        for path, found in mapped_fields(mapping_at(mappings, f"{ROOT}.{kind}"))
        if found.get("type", "object") != "object"
        and (found["type"], found.get("analyzer", wanted["analyzer"]))
        != ("text", wanted["analyzer"])
    }
    if not wrong:
        return None
    return (
        f"In {index!r}, an index template mismapped the derived fields of "
        f"{', '.join(map(repr, wrong))}, so searches miss documents. `anylipi reindex` fixes that."
    )


def our_templates(mappings: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Return the dynamic templates that anylipi gave an index."""
    return [
        template
        for template in mappings.get("dynamic_templates", ())
        if any(name.startswith(f"{ROOT}_") for name in template)
    ]


def _derived_templates() -> list[dict[str, Any]]:
    plain = {"type": "object"}
    objects = _template("objects", plain, path_match=f"{ROOT}.*", match_mapping_type="object")
    return [objects] + [
        _template(f"{kind}_{seen}", mapping, path_match=kind.of("*"), match_mapping_type=seen)
        for kind, mapping in _DERIVED.items()
        # Map a key as text even if it looks like a number or a date. The types are listed because
        # "*" would match objects too.
        for seen in ("string", *_DETECTED)
    ]


def _template(name: str, mapping: dict[str, Any], **conditions: str) -> dict[str, Any]:
    return {f"{ROOT}_{name}": {**conditions, "mapping": mapping}}


def lenient(kind: str) -> dict[str, Any]:
    """Return the mapping for a column of this kind. It also accepts values of other types."""
    if kind == PROSE:
        return {"type": "text"}
    return {"type": kind, **_KEYWORD} | ({} if kind == "text" else {"ignore_malformed": True})


def flat_settings(settings: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """Flatten settings to full names such as `index.codec`, so that they can be merged by key."""
    flat: dict[str, Any] = {}
    for key, value in settings.items():
        if isinstance(value, Mapping):
            flat |= flat_settings(value, f"{prefix}{key}.")
        else:
            flat[f"index.{(prefix + key).removeprefix('index.')}"] = value
    return flat
