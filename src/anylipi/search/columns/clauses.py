"""Takes filter clauses apart, for a facet that must ignore those on its own field."""

from collections.abc import Iterator, Mapping
from typing import Any

from anylipi.search.columns.catalog import MappedColumn
from anylipi.search.dsl import Clause, Filters

_ON_ONE_FIELD = ("term", "terms", "range", "match", "match_phrase", "prefix", "wildcard", "regexp")
_OCCURRENCES = ("must", "filter", "should", "must_not")
_OPTIONS = ("boost", "_name")


def nested(path: str, filters: Filters) -> Clause:
    """Match a document in which one child at `path` passes all of the filters."""
    query = {"bool": {"filter": list(filters)}}
    return {"nested": {"path": path, "query": query, "ignore_unmapped": True}}


def on_children(filters: Filters, path: str | None) -> Filters:
    """Return the tests that the filters make of the nested children at `path`."""
    return [test for each in conjuncts(filters) for test in _inside(each, path)]


def without_filters_on(filters: Filters, column: MappedColumn) -> Filters:
    """Return the filters, flattened, without those that test only this column."""
    own = {form.path for form in column.forms} | set(filter(None, [column.misfit]))
    own |= {path.rpartition(".")[0] for path in own if path.endswith(".keyword")}

    def others(clauses: Filters) -> Filters:
        return [each for each in clauses if not own.issuperset([*_fields(each)] or [None])]

    kept: list[Mapping[str, Any]] = []
    for clause in others(conjuncts(filters)):
        tests = _inside(clause, column.nested)
        if (left := others(tests)) == tests:
            kept.append(clause)
        elif left and column.nested:
            kept.append(nested(column.nested, left))
    return kept


def texts_chosen(filters: Filters, column: MappedColumn) -> Iterator[str]:
    """Yield the texts that `terms` filters ask of a column's keyword."""
    for clause in filters if column.keyword else ():
        for kind, inner in clause.items() if isinstance(clause, Mapping) else ():
            if kind == "bool":
                yield from texts_chosen(_children(inner), column)
            elif kind == "nested":
                yield from texts_chosen([inner.get("query")], column)
            elif kind == "terms" and isinstance(texts := inner.get(column.forms[-1].path), list):
                yield from (each for each in texts if isinstance(each, str))


def conjuncts(filters: Filters) -> Filters:
    """Flatten the filters, unwrapping each `bool` that has only `must` and `filter`."""
    found: list[Mapping[str, Any]] = []
    for clause in filters:
        inner = clause.get("bool") if isinstance(clause, Mapping) else None
        if isinstance(inner, Mapping) and inner and inner.keys() <= {"must", "filter"}:
            found += conjuncts(_children(inner))
        else:
            found.append(clause)
    return found


def _inside(clause: Any, path: str | None) -> Filters:
    inner = clause.get("nested") if path and isinstance(clause, Mapping) else None
    is_there = isinstance(inner, Mapping) and inner.get("path") == path and "query" in inner
    return conjuncts([clause["nested"]["query"]]) if is_there else []


def _fields(clause: Any) -> Iterator[str | None]:
    """Yield the fields that a clause tests, and None for any part that is not understood."""
    for kind, inner in clause.items() if isinstance(clause, Mapping) else ():
        if not isinstance(inner, Mapping):
            yield None
        elif kind == "bool":
            yield from (field for child in _children(inner) for field in _fields(child))
        elif kind in _ON_ONE_FIELD:
            yield from (field for field in inner if field not in _OPTIONS)
        else:
            yield inner.get("field") if kind == "exists" else None


def _children(inner: Mapping[str, Any]) -> list[Any]:
    parts = (inner.get(occurrence, []) for occurrence in _OCCURRENCES)
    return [each for part in parts for each in (part if isinstance(part, list | tuple) else [part])]
