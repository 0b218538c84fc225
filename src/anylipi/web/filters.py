"""Filters such as `topic:food` and `year>=1990`, to clauses. A value is never read as a query."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from anylipi.errors import InputError
from anylipi.index.internal import InternalIndex
from anylipi.mappings.fields import ROOT
from anylipi.mappings.properties import union
from anylipi.search.dsl import Clause

_RANGES = {">=": "gte", "<=": "lte", ">": "gt", "<": "lt"}
_OPERATOR = re.compile("|".join([*_RANGES, ":"]))
_NUMBERS = ("byte", "short", "integer", "long", "unsigned_long")
_FRACTIONS = ("float", "double", "half_float", "scaled_float")
_TYPED = frozenset({*_NUMBERS, *_FRACTIONS, "date", "date_nanos", "boolean", "ip"})
_FIELDS_NAMED = 20


class Field(NamedTuple):
    """The names under which a field is indexed as a whole text, and as a number, date or truth."""

    keyword: str | None
    typed: str | None


def filterable(index: InternalIndex) -> dict[str, Field]:
    """Return the documents' own fields that can be filtered by, under their dotted names."""
    mappings = union(member.mappings for member in index.state().view.target.members)
    return {name: field for name, field in _fields(mappings, "") if any(field)}


def _fields(mapping: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, Field]]:
    for key, inner in mapping.get("properties", {}).items():
        name = prefix + key
        if name == ROOT or inner.get("type") == "nested":
            continue
        forms = {name: inner} | {f"{name}.{k}": v for k, v in inner.get("fields", {}).items()}
        types = {path: form.get("type") for path, form in forms.items() if form.get("index", True)}
        keyword = next((path for path, kind in types.items() if kind == "keyword"), None)
        typed = next((path for path, kind in types.items() if kind in _TYPED), None)
        yield name, Field(keyword, typed)
        yield from _fields(inner, f"{name}.")


def to_clauses(filters: Sequence[str], fields: Mapping[str, Field]) -> list[Clause]:
    """Return clauses that must all hold. Several values of one field are alternatives."""
    clauses: list[Clause] = []
    alternatives: dict[str, list[Clause]] = {}
    for text in filters:
        name, operator, value = _split(text, fields)
        keyword, typed = fields[name]
        if operator in _RANGES:
            clauses.append({"range": {typed or keyword: {_RANGES[operator]: value}}})
            continue
        either = alternatives.setdefault(name, [])
        if keyword:
            either.append({"term": {keyword: value}})
        if typed:
            # A column of numbers may hold a word too, which only its keyword has.
            either.append({"match": {typed: {"query": value, "lenient": bool(keyword)}}})
    return clauses + [{"bool": {"should": either}} for either in alternatives.values()]


def _split(text: str, fields: Mapping[str, Field]) -> tuple[str, str, str]:
    """Both a field's name and its value may hold a colon, so the index's own names decide."""
    operators = list(_OPERATOR.finditer(text))
    if not operators:
        raise InputError(f"the filter {text!r} should read FIELD:VALUE, or as year>=1990 does")
    for found in reversed(operators):
        if text[: found.start()] in fields:
            return text[: found.start()], found[0], text[found.end() :]
    known = ", ".join(list(fields)[:_FIELDS_NAMED]) or "none"
    raise InputError(
        f"there is no field {text[: operators[0].start()]!r} to filter by; there are {known}"
        + ", ..." * (len(fields) > _FIELDS_NAMED)
    )
