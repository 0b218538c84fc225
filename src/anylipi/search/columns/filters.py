"""Filters such as `topic:food` and `price<=2,000`, to clauses. A value is never read as a query."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from anylipi.errors import InputError
from anylipi.mappings.cells import Notation, read_cell
from anylipi.search.columns.catalog import DATES, NUMBERS, Column, Columns, Form
from anylipi.search.dsl import Clause, Filters

Filter = Mapping[str, Any] | str
GivenFilters = Iterable[Filter] | Filter | None

_RANGES = {">=": "gte", "<=": "lte", ">": "gt", "<": "lt"}
_OPERATOR = re.compile("|".join([*_RANGES, ":"]))
_ON_ONE_FIELD = ("term", "terms", "range", "match", "match_phrase", "prefix", "wildcard", "regexp")
_OCCURRENCES = ("must", "filter", "should", "must_not")
_OPTIONS = ("boost", "_name")


def listed_filters(given: GivenFilters) -> list[Filter]:
    """Return one filter or several as a list, since a search reads them more than once."""
    if not given:
        return []
    return [given] if isinstance(given, Mapping | str) else list(given)


def to_clauses(filters: Sequence[Filter], columns: Columns) -> Filters:
    """Return clauses that must all hold. Several values of one field are alternatives."""
    clauses = [each for each in filters if not isinstance(each, str)]
    alternatives: dict[str, list[Clause]] = {}
    for text in (each for each in filters if isinstance(each, str)):
        name, operator, value = _split(text, columns)
        column = columns.filterable[name]
        if operator in _RANGES:
            clauses.append(_bound(text, column, _RANGES[operator], value))
        else:
            alternatives.setdefault(name, []).extend(_equal(column, value))
    return clauses + [{"bool": {"should": either}} for either in alternatives.values()]


def without_own(filters: Filters, column: Column) -> Filters:
    """Return the filters but for those that ask of this column alone."""
    own = {form.path for form in column.forms}
    own |= {path.rpartition(".")[0] for path in own if path.endswith(".keyword")}
    return [each for each in conjuncts(filters) if not own.issuperset([*_fields(each)] or [None])]


def conjuncts(filters: Filters) -> Filters:
    """Return the clauses that must all hold, taken out of any `bool` that only gathers them."""
    found: list[Mapping[str, Any]] = []
    for clause in filters:
        inner = clause.get("bool") if isinstance(clause, Mapping) else None
        if isinstance(inner, Mapping) and inner and inner.keys() <= {"must", "filter"}:
            found += conjuncts(_children(inner))
        else:
            found.append(clause)
    return found


def _split(text: str, columns: Columns) -> tuple[str, str, str]:
    """Both a field's name and its value may hold a colon, so the index's own names decide."""
    operators = list(_OPERATOR.finditer(text))
    if not operators:
        raise InputError(f"the filter {text!r} should read FIELD:VALUE, or as year>=1990 does")
    for found in reversed(operators):
        if text[: found.start()] in columns.filterable:
            return text[: found.start()], found[0], text[found.end() :]
    raise columns.refusal(text[: operators[0].start()], "filter by", columns.filterable)


def _bound(text: str, column: Column, side: str, value: str) -> Clause:
    form = column.forms[0]
    value = _plain(column, value)
    if form.kind in NUMBERS:
        try:
            float(value)
        except ValueError:
            raise InputError(f"the filter {text!r} needs a number, and {value!r} is none") from None
    return _range(form, {side: value})


def _equal(column: Column, value: str) -> Iterator[Clause]:
    keyword, typed, _ = column
    if keyword:
        yield {"term": {keyword.path: value}}
    if typed and "format" in typed.mapping and (date := read_cell(value, Notation.DATE)):
        yield _range(typed, {"gte": date, "lte": date})
    elif typed:
        # A column of numbers may hold a word too, which only its keyword has.
        yield {"match": {typed.path: {"query": _plain(column, value), "lenient": bool(keyword)}}}


def _range(form: Form, bounds: dict[str, str]) -> Clause:
    if own := form.mapping.get("format"):
        bounds |= {"format": f"{own}||strict_date_optional_time"}
    return {"range": {form.path: bounds}}


def _plain(column: Column, value: str) -> str:
    """A value may be written as the cells are."""
    kind = column.forms[0].kind
    notation = Notation.NUMBER if kind in NUMBERS else Notation.DATE if kind in DATES else None
    return (notation and read_cell(value, column.notation or notation)) or value


def _fields(clause: Any) -> Iterator[str | None]:
    """Yield the fields that a clause asks of, and None for a part that is not understood."""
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
