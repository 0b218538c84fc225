"""Converts filters such as `topic:food` and `price<=2,000` to query DSL.

A value is always literal: it is never parsed as query syntax.
"""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NoReturn

from anylipi.errors import InputError
from anylipi.mappings.cells import Notation, read_cell
from anylipi.mappings.fields import mapped_name
from anylipi.search.columns.catalog import DATES, NUMBERS, ColumnCatalog, FieldMapping, MappedColumn
from anylipi.search.dsl import Clause, Filters

Filter = Mapping[str, Any] | str
GivenFilters = Iterable[Filter] | Filter | None

_RANGES = {">=": "gte", "<=": "lte", ">": "gt", "<": "lt"}
_OPERATOR = re.compile("|".join([*_RANGES, ":"]))
_ON_ONE_FIELD = ("term", "terms", "range", "match", "match_phrase", "prefix", "wildcard", "regexp")
_OCCURRENCES = ("must", "filter", "should", "must_not")
_TRUTH = dict.fromkeys(["true", "yes", "1"], "true") | dict.fromkeys(["false", "no", "0"], "false")
# A year or a month, which stands for all of its days.
_PERIOD = re.compile(r"[0-9]{4}(-[0-9]{2})?")
# What a cluster accepts besides whole dates: epoch milliseconds, and date math such as `now-7d`.
_CLUSTER_DATE = re.compile(r"-?[0-9]+|now.*|.*\|\|.*")
_OPTIONS = ("boost", "_name")


def to_clauses(given: GivenFilters, read_columns: Callable[[], ColumnCatalog]) -> Filters:
    """Return clauses that a hit must all match. Several values for one field are ORed.

    A filter is a string or a clause of query DSL. `read_columns` is called only for a string.
    """
    if not given:
        return []
    filters = [given] if isinstance(given, Mapping | str) else list(given)
    clauses = [each for each in filters if not isinstance(each, str)]
    for name, value in (x for each in clauses if isinstance(each, Mapping) for x in each.items()):
        if not isinstance(value, Mapping):
            raise InputError(
                f"the filter on {name!r} is not query DSL; write it as text, such as '{name}:VALUE'"
            )
    alternatives: dict[str, list[Clause]] = {}
    for text in (each for each in filters if isinstance(each, str)):
        columns = read_columns()
        name, operator, value = _split(text, columns)
        column = columns.filterable[name]
        if operator in _RANGES:
            clauses.append(_bound(text, column, _RANGES[operator], value))
        else:
            alternatives.setdefault(name, []).extend(_equal(text, column, value))
    return clauses + [{"bool": {"should": either}} for either in alternatives.values()]


def without_filters_on(filters: Filters, column: MappedColumn) -> Filters:
    """Return the filters without those that test only this column."""
    own = {form.path for form in column.forms}
    own |= {path.rpartition(".")[0] for path in own if path.endswith(".keyword")}
    return [each for each in conjuncts(filters) if not own.issuperset([*_fields(each)] or [None])]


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


def _split(text: str, columns: ColumnCatalog) -> tuple[str, str, str]:
    """Split a filter into field, operator and value.

    Both a name and a value may contain a colon, so the longest name that is a field wins.
    """
    operators = list(_OPERATOR.finditer(text))
    if not operators:
        raise InputError(
            f"the filter {text!r} should read FIELD:VALUE, or be a bound like year>=1990"
        )
    for found in reversed(operators):
        if (name := mapped_name(text[: found.start()])) in columns.filterable:
            return name, found[0], text[found.end() :]
    raise columns.refusal(text[: operators[0].start()], "filter by", columns.filterable)


def _bound(text: str, column: MappedColumn, side: str, value: str) -> Clause:
    if (plain := _plain(column, value)) is None:
        _refuse(text, column, value)
    return _range(column.forms[0], {side: plain})


def _equal(text: str, column: MappedColumn, value: str) -> Iterator[Clause]:
    """Yield the alternatives for `FIELD:VALUE`. A word among numbers is only in the keyword."""
    (keyword, typed, _), plain = column, _plain(column, value)
    if keyword:
        yield {"term": {keyword.path: value}}
    if typed and (plain or not keyword):
        plain = plain or _refuse(text, column, value)
        if typed.kind in DATES and (_PERIOD.fullmatch(value) or "format" in typed.mapping):
            yield _range(typed, {"gte": plain, "lte": plain})
        else:
            yield {"match": {typed.path: {"query": plain, "lenient": bool(keyword)}}}


def _range(form: FieldMapping, bounds: dict[str, str]) -> Clause:
    if own := form.mapping.get("format"):
        bounds |= {"format": f"{own}||strict_date_optional_time"}
    return {"range": {form.path: bounds}}


def _plain(column: MappedColumn, value: str) -> str | None:
    """Convert a value such as `₹ 2,000` for the cluster. Return None if its type is wrong."""
    form = column.forms[0]
    if form.kind == "boolean":
        return _TRUTH.get(value.strip().lower())
    if form.kind in NUMBERS:
        try:
            plain = read_cell(value, Notation.NUMBER) or value
            return plain if math.isfinite(float(plain)) else None
        except ValueError:
            return None
    if form.kind not in DATES or "format" in form.mapping:
        return value
    if period := _PERIOD.fullmatch(value):
        return f"{value}||/{'M' if period[1] else 'y'}"
    plain_date = read_cell(value, column.notation or Notation.DATE)
    return plain_date or (value if _CLUSTER_DATE.fullmatch(value) else None)


def _refuse(text: str, column: MappedColumn, value: str) -> NoReturn:
    kind = column.forms[0].kind
    wanted = {"boolean": "true or false", **dict.fromkeys(DATES, "a date such as 2020-12-25")}
    needed = "a number" if kind in NUMBERS else wanted.get(kind, "a value")
    raise InputError(f"the filter {text!r} needs {needed}, not {value!r}")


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
