"""Maps the columns that a writer has sampled, and those whose cells a cluster cannot parse.

A cell such as `₹ 2,000` in `price` stays as it is, and the cluster ignores it as malformed. Its
parsed value goes to `anylipi.value.price`, whose mapping only copies it to `price`. So sorting,
ranges and aggregations work on the column's own name, in the user's own requests too.
"""

import re
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

from anylipi.mappings.columns.inference import MOST_COLUMNS, PROSE, InferredColumn
from anylipi.mappings.columns.notation import DATE, NUMBER, CellKind, Notation
from anylipi.mappings.documents import lenient, our_templates
from anylipi.mappings.fields import ROOT, VALUE
from anylipi.mappings.properties import mapped_fields, mapping_at

_DEFAULTS = {"double": NUMBER, "long": NUMBER, "date": DATE}
# Beside a decimal comma, `1.450` is 1450, so the cluster must parse no text itself.
_WITH_DECIMAL_COMMA = lenient("double") | {"coerce": False}


def new_properties(
    mappings: Mapping[str, Any],
    present: Mapping[str, Notation],
    sampled: Mapping[str, InferredColumn],
    earlier: Mapping[str, Notation],
) -> dict[str, dict[str, Any]]:
    """Return, by column, the mapping properties to add to an index.

    `present` are the index's own notations. `earlier` are those of the index that it succeeds, and
    they override what was `sampled`. A column that the user maps differently is left alone.
    """
    wanted = {path: column.notation for path, column in sampled.items() if column.notation}
    wanted |= {p: n for p, n in earlier.items() if n != DATE or p not in wanted}
    typed = [path for path, mapping in mapped_fields(mappings) if _is_typed_by_us(mapping)]
    # Text is mapped too. Going by a first value such as `007` or the brand name 24, the cluster
    # would map it as a number.
    properties = {
        path: {path: lenient(column.kind)}
        for path, column in sampled.items()
        if path not in wanted and _may_be_mapped(mappings, path)
    }
    for path in islice(dict.fromkeys([*present, *typed, *wanted]), MOST_COLUMNS):
        mapping = _mapping_for(mappings, path, sampled.get(path), wanted.get(path))
        if not _is_typed_by_us(mapping):
            continue
        notation = _notation_for(mapping, wanted.get(path))
        if present.get(path) in (None, DATE) and present.get(path) != notation:
            copied = {"type": "keyword", "index": False, "doc_values": False, "copy_to": path}
            copied["meta"] = notation.to_meta()
            if notation.decimal == ",":
                mapping = _WITH_DECIMAL_COMMA
            properties[path] = {path: dict(mapping), f"{ROOT}.{VALUE}.{path}": copied}
    return properties


def inherited_columns(mappings: Mapping[str, Any], earlier: Mapping[str, Any]) -> dict[str, Any]:
    """Return the properties that give an index the column types that we gave the one before it."""
    ours = [lenient(kind) for kind in ("text", PROSE, *_DEFAULTS)]
    columns = (
        (path, own)
        for path, own in mapped_fields(earlier)
        if own in ours and not path.startswith(f"{ROOT}.") and _may_be_mapped(mappings, path)
    )
    return dict(islice(columns, MOST_COLUMNS))


def is_left_to_us(mappings: Mapping[str, Any], path: str) -> bool:
    """Say whether we may choose a field's type: it is unmapped, and no user template covers it."""
    if mapping_at(mappings, path) or not mappings.get("numeric_detection"):
        return False
    ours = our_templates(mappings)
    named = (each for each in mappings.get("dynamic_templates", ()) if each not in ours)
    theirs = [template for each in named for template in each.values()]
    return not any(_may_fit(t, name, name != path) for t in theirs for name in _with_parents(path))


def _is_typed_by_us(mapping: Mapping[str, Any]) -> bool:
    return mapping in (*map(lenient, _DEFAULTS), _WITH_DECIMAL_COMMA)


def _notation_for(mapping: Mapping[str, Any], wanted: Notation | None) -> Notation:
    """Return the wanted notation if it suits the field's type, or else that type's default."""
    if not wanted:
        return _DEFAULTS[mapping["type"]]
    suited = "double" if wanted.kind is CellKind.NUMBER else "date"
    return wanted if mapping["type"] == suited else _DEFAULTS[mapping["type"]]


def _mapping_for(
    mappings: Mapping[str, Any], path: str, column: InferredColumn | None, notation: Notation | None
) -> Mapping[str, Any]:
    """Return a field's current or planned mapping, or an empty one if we must not type it."""
    if not _may_be_mapped(mappings, path):
        return mapping_at(mappings, path) if _is_in_plain_objects(mappings, path) else {}
    if not notation:
        return {}
    if column and column.notation:
        return lenient(column.kind)
    return lenient("double" if notation.kind is CellKind.NUMBER else "date")


def _may_be_mapped(mappings: Mapping[str, Any], path: str) -> bool:
    dynamic = (str(each.get("dynamic", True)).lower() for each in _parents(mappings, path))
    is_open = all(each == "true" for each in dynamic) and _is_in_plain_objects(mappings, path)
    return is_open and is_left_to_us(mappings, path)


def _is_in_plain_objects(mappings: Mapping[str, Any], path: str) -> bool:
    parents = _parents(mappings, path)
    return all(x.get("type", "object") == "object" and x.get("enabled", True) for x in parents)


def _parents(mappings: Mapping[str, Any], path: str) -> list[Mapping[str, Any]]:
    return [mappings, *(mapping_at(mappings, name) for name in list(_with_parents(path))[1:])]


def _with_parents(path: str) -> Iterator[str]:
    while path:
        yield path
        path = path.rpartition(".")[0]


def _may_fit(template: Mapping[str, Any], path: str, is_object: bool) -> bool:
    """Say whether a dynamic template may match a field. A doubtful case counts as a match."""

    def listed(key: str) -> list[str]:
        found = template.get(key, "*")
        return [found] if isinstance(found, str) else list(found)

    def matches(key: str, name: str) -> bool:
        patterns = (".*".join(map(re.escape, each.split("*"))) for each in listed(key))
        is_regex = template.get("match_pattern") == "regex"
        return is_regex or any(re.fullmatch(pattern, name) for pattern in patterns)

    types = listed("match_mapping_type")
    is_of_type = "*" in types or any((each == "object") == is_object for each in types)
    return is_of_type and matches("path_match", path) and matches("match", path.rpartition(".")[2])
