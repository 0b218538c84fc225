"""Converts filters such as `topic:food` and `price<=2,000` to query DSL.

A value is always literal: it is never parsed as query syntax.
"""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from anylipi.errors import InputError
from anylipi.mappings.columns.amounts import CLUSTER_NUMBER, read_amount, read_number
from anylipi.mappings.columns.dates import EPOCH_MILLIS, PERIOD, read_date, read_dates
from anylipi.mappings.columns.notation import DATE, NUMBER
from anylipi.mappings.fields import mapped_name
from anylipi.search.columns import spellings
from anylipi.search.columns.catalog import DATES, NUMBERS, ColumnCatalog, MappedColumn
from anylipi.search.columns.clauses import nested
from anylipi.search.dsl import Clause, Filters

Filter = Mapping[str, Any] | str
GivenFilters = Iterable[Filter] | Filter | None

_RANGES = {">=": "gte", "<=": "lte", ">": "gt", "<": "lt"}
_OPERATOR = re.compile("|".join([*_RANGES, ":"]))
_TRUTH = dict.fromkeys(["true", "yes", "1"], "true") | dict.fromkeys(["false", "no", "0"], "false")
_DATE_MATH = re.compile(r"now([-+/].*)?|.*\|\|.*")
_ISO = "strict_date_optional_time"
# As seconds or milliseconds, an integer this short would be in the early 1970s.
_SHORT_INTEGER = re.compile(r"-?[1-9][0-9]{0,7}")
_MILLISECONDS = re.compile(r"(?<=:\d\d\.\d{3})(?!\d)")
_STARTS_AS_NUMBER = re.compile(r"\s*[-+.]?\d")
# The bits of each integer type. A `terms` query fails on a value that does not fit.
_BITS = {"byte": 8, "short": 16, "integer": 32, "long": 64}


class _Test(NamedTuple):
    """One filter: its whole `text`, the `name` and `column` of its field, and its parts."""

    text: str
    name: str
    column: MappedColumn
    operator: str
    value: str


def to_clauses(given: GivenFilters, read_columns: Callable[[], ColumnCatalog]) -> Filters:
    """Return clauses that a hit must all match. Several values for one field are ORed.

    A filter is a string or a clause of query DSL. `read_columns` is called only for a string.
    Filters on the fields of a nested object must all hold for one child.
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
    by_path, alternatives = defaultdict[str | None, list[Clause]](list), defaultdict(list)
    for test in (_parse(each, read_columns()) for each in filters if isinstance(each, str)):
        if test.operator in _RANGES:
            by_path[test.column.nested].append(_bound(test))
        else:
            alternatives[test.name].append(test)
    for tests in alternatives.values():
        by_path[tests[0].column.nested].append(_any_of(tests))
    own = by_path.pop(None, [])
    return [*clauses, *own, *(nested(path, inner) for path, inner in by_path.items() if path)]


def _parse(text: str, columns: ColumnCatalog) -> _Test:
    """Both a name and a value may contain a colon, so the longest name that is a field wins."""
    operators = list(_OPERATOR.finditer(text))
    if not operators:
        raise InputError(
            f"the filter {text!r} should read FIELD:VALUE, or be a bound like year>=1990"
        )
    # Any name is a key of a flattened object, so such a name ends at the first operator.
    named = [each for each in operators if text[: each.start()] in columns][::-1]
    for found in [*named, *operators]:
        if column := columns.find(name := mapped_name(text[: found.start()]), columns.filterable):
            columns.check_alike(name, column, "filter by", types=found[0] in _RANGES)
            return _Test(text, name, column, found[0], text[found.end() :])
    raise columns.refusal(text[: operators[0].start()], "filter by", columns.filterable)


def _bound(test: _Test) -> Clause:
    column, side, value = test.column, _RANGES[test.operator], test.value
    if not column.typed:
        is_typed = _STARTS_AS_NUMBER.match(value) or _DATE_MATH.fullmatch(value)
        if is_typed or read_amount(value) or read_dates(value):
            raise InputError(
                f"cannot apply the filter {test.text!r}: {test.name!r} is text, in which 10 comes "
                "before 3. Write its cells as numbers or dates of one kind, or map it as such, and "
                "index them under a new name"
            )
        return {"range": {column.forms[0].path: {side: value}}}
    if (clause := _range(column, value, side)) is None:
        raise _refusal(test)
    return column.fitting(clause)


def _any_of(tests: list[_Test]) -> Clause:
    """Match any of the values of one field. A word among numbers is only in the keyword."""
    column, values = tests[0].column, list(dict.fromkeys(test.value for test in tests))
    either: list[Clause] = []
    if typed := column.typed:
        fit = {v: found for v in values if (found := _range(column, v, "gte", "lte"))}
        if not column.keyword and (unfit := [each for each in tests if each.value not in fit]):
            raise _refusal(unfit[0])
        if typed.kind in DATES:
            either = list(fit.values())
        elif plain := [p for v in fit if (p := _plain(column, v)) and _is_in_range(p, typed.kind)]:
            either = [{"terms": {typed.path: plain}}]
        either = [column.fitting({"bool": {"should": either}})] if either else []
    if keyword := column.keyword:
        exact: list[Clause] = [{"terms": {keyword.path: values}}]
        either += spellings.clauses_for(keyword.path, values) if column.folds else exact
    return {"bool": {"should": either or [{"terms": {column.forms[0].path: []}}]}}


def _range(column: MappedColumn, value: str, *sides: str) -> Clause | None:
    """Return a range with the value on these sides, or None if it is not of the column's type."""
    form = column.forms[0]
    if form.kind not in DATES:
        plain = _plain(column, value)
        return {"range": {form.path: dict.fromkeys(sides, plain)}} if plain else None
    if not (found := _date(column, value)):
        return None
    bounds = dict.fromkeys(sides, found[0])
    if found[1] == _ISO:
        # A cluster rounds a missing second up, but for `date_nanos` not the rest of a millisecond.
        ends = bounds.keys() & {"lte", "gt"}
        bounds |= dict.fromkeys(ends, _MILLISECONDS.sub("999999", found[0]))
    return {"range": {form.path: bounds | {"format": found[1]}}}


def _date(column: MappedColumn, value: str) -> tuple[str, str] | None:
    """Return a date for the cluster and the format to read it in, or None if it is no date."""
    own = column.forms[0].mapping.get("format", "")
    if period := PERIOD.fullmatch(value):
        return f"{value}||/{'M' if period[1] else 'y'}", _ISO
    if iso := read_date(value, (column.notation or DATE).kind):
        return iso, _ISO
    formats = [each for each in own.split("||") if each]
    if _DATE_MATH.fullmatch(value):
        return value, "||".join([_ISO, *(formats or ["epoch_millis"])])
    if _SHORT_INTEGER.fullmatch(value):
        formats = [each for each in formats if not each.startswith("epoch")]
    elif not own and (value == "0" or EPOCH_MILLIS.fullmatch(value)):
        formats = ["epoch_millis"]
    return (value, "||".join(formats)) if formats and value.strip() else None


def _plain(column: MappedColumn, value: str) -> str | None:
    """Convert a value such as `₹ 2,000` for the cluster. Return None if its type is wrong."""
    kind = column.forms[0].kind
    if kind == "boolean":
        return _TRUTH.get(value.strip().lower())
    if kind not in NUMBERS:
        return value
    plain = read_number(value, notation := column.notation or NUMBER)
    # A program may write 1e6. In a column with misfits, it may be one of them.
    if not plain and not column.misfit and not notation.mixes_units:
        plain = value if CLUSTER_NUMBER.fullmatch(value.lower().replace("e", "e+")) else None
    return plain if plain and math.isfinite(float(plain)) else None


def _is_in_range(plain: str, kind: str) -> bool:
    return kind not in _BITS or abs(float(plain) + 0.5) <= 2 ** (_BITS[kind] - 1)


def _refusal(test: _Test) -> InputError:
    kind, notation = test.column.forms[0].kind, test.column.notation
    wanted = {"boolean": "true or false", **dict.fromkeys(DATES, "a date such as 2020-12-25")}
    needed = "a number" if kind in NUMBERS else wanted.get(kind, "a value")
    if notation and notation.unit:
        needed += f" with a unit, such as 3 {notation.unit}"
    return InputError(f"the filter {test.text!r} needs {needed}, not {test.value!r}")
