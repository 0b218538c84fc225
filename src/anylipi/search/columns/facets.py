"""Facets: how many of a search's hits have each value of a field."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from datetime import UTC, datetime, timedelta
from typing import Any

from anylipi.search.columns.catalog import DATES, NUMBERS, FieldMapping, MappedColumn
from anylipi.search.dsl import Clause, Search
from anylipi.search.parameters import FACET_VALUES_OF_A_SHARD, MOST_FACET_VALUES

Value = str | int | float | bool
Counts = Counter[Value]
SendSearch = Callable[[Search], dict[str, Any]]

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
# Significant digits to round to, since a cluster returns a `float` of 4.3 as 4.300000190734863.
_DIGITS = {"float": 7, "half_float": 4, "scaled_float": 15}


class Facets:
    """Builds the aggregations that count some columns' values, and reads their results."""

    def __init__(self, columns: Mapping[str, MappedColumn]) -> None:
        # Aggregations are numbered, since a field's name may have characters that theirs may not.
        self._parts = {
            f"{number}-{position}": (name, form, column.typed if position else None)
            for number, (name, column) in enumerate(columns.items())
            for position, form in enumerate(column.forms)
        }
        self._names = list(columns)

    def options(self) -> Search:
        """Return the `aggs` to add to a search body."""
        parts = {key: _aggregation(form, typed) for key, (_, form, typed) in self._parts.items()}
        return {"aggs": parts} if parts else {}

    def read(
        self, answer: Mapping[str, Any], query: Clause, request: SendSearch
    ) -> dict[str, Counts]:
        """Return each column's counts. If they may be inexact, count again through `request`."""
        counts: dict[str, Counts] = {name: Counter() for name in self._names}
        for key, (name, form, typed) in self._parts.items():
            found = answer.get("aggregations", {}).get(key, {}).get("values", {})
            if found.get("doc_count_error_upper_bound"):
                only = _aggregation(form, typed, [each["key"] for each in found["buckets"]])
                again = request({"query": query, "size": 0, "aggs": {key: only}})
                found = again["aggregations"][key]["values"]
            counts[name].update(dict(_values(found.get("buckets", ()), form)))
        return counts


def top_values(counts: Counts) -> list[dict[str, Any]]:
    """Return the commonest values, in the form of `Results.facets`."""
    order = sorted(counts, key=lambda value: (-counts[value], isinstance(value, str), value))
    return [{"value": value, "count": counts[value]} for value in order[:MOST_FACET_VALUES]]


def _aggregation(
    form: FieldMapping, typed: FieldMapping | None, only: list[Any] | None = None
) -> Search:
    """Return a terms aggregation on `form`, restricted to the values in `only` if given.

    It skips documents that have a `typed` value, so a keyword counts only the rest: XL among
    numeric sizes.
    """
    # Ask for one extra, since the empty value is dropped later.
    terms: dict[str, Any] = {"field": form.path, "size": MOST_FACET_VALUES + 1}
    terms |= {"shard_size": FACET_VALUES_OF_A_SHARD}
    if form.kind in DATES:
        terms["format"] = "epoch_millis"
    if only:
        terms["include"] = list(map(str, only))
    unfit = [{"exists": {"field": typed.path}}] if typed else []
    return {"filter": {"bool": {"must_not": unfit}}, "aggs": {"values": {"terms": terms}}}


def _values(buckets: list[dict[str, Any]], form: FieldMapping) -> Iterator[tuple[Value, int]]:
    for bucket in buckets:
        value = bucket["key"]
        if form.kind in DATES:
            moment = _EPOCH + timedelta(milliseconds=value)
            value = moment.isoformat().removesuffix("T00:00:00+00:00").replace("+00:00", "Z")
        elif form.kind == "boolean":
            value = bool(value)
        elif form.kind in NUMBERS and isinstance(value, float):
            value = float(f"{value:.{_DIGITS.get(form.kind, 17)}g}")
            value = int(value) if value.is_integer() else value
        if not isinstance(value, str) or value.strip():
            yield value, bucket["doc_count"]
