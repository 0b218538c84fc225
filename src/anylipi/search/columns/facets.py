"""Facets: how many of a search's hits have each value of a field."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from datetime import UTC, datetime, timedelta
from typing import Any, NamedTuple

import numpy as np

from anylipi.mappings.columns.amounts import write_number
from anylipi.search.columns import spellings
from anylipi.search.columns.catalog import DATES, NUMBERS, MappedColumn
from anylipi.search.columns.clauses import on_children, texts_chosen
from anylipi.search.columns.fields import FieldMapping
from anylipi.search.columns.groups import Grouping
from anylipi.search.dsl import Clause, Filters, Search
from anylipi.search.parameters import FACET_VALUES_OF_A_SHARD, MOST_FACET_VALUES

Value = str | int | float | bool
Counts = Counter[Value]
SendSearch = Callable[[Search], dict[str, Any]]

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
# A cluster returns a `float` of 4.3 as 4.300000190734863. NumPy prints the fewest digits that
# still give the same number in that type.
_FLOATS: dict[str, Callable[[float], object]] = {
    "float": np.float32,
    "half_float": np.float16,
    "scaled_float": "{:.15g}".format,
}
# The lengths of an ISO date that ends at its day, its second and its millisecond.
_DAY, _SECOND, _MILLISECOND = 10, 19, 23


class _Part(NamedTuple):
    """One mapping of a column, which one aggregation counts among the documents in `scope`."""

    name: str
    column: MappedColumn
    form: FieldMapping
    scope: Clause
    grouping: Grouping | None

    def aggregation(self, buckets: Search) -> Search:
        """Wrap a bucket aggregation, so that it counts whole documents in the scope, or groups."""
        groups = {"aggs": self.grouping.counters(in_facet=True)} if self.grouping else {}
        if not (path := self.column.nested):
            return {"filter": self.scope, "aggs": {"values": buckets | groups}}
        parents: Search = buckets | {"aggs": {"documents": {"reverse_nested": {}, **groups}}}
        children = {"filter": self.scope, "aggs": {"values": parents}}
        return {"nested": {"path": path}, "aggs": {"children": children}}

    def terms(self, only: list[Any] | None = None) -> Search:
        """Return the aggregation of the commonest values, or of those in `only`."""
        # Ask for one extra, since the empty value is dropped later.
        terms: dict[str, Any] = {"field": self.form.path, "size": MOST_FACET_VALUES + 1}
        terms |= {"shard_size": FACET_VALUES_OF_A_SHARD}
        if self.form.kind in DATES:
            terms["format"] = "epoch_millis"
        if only:
            terms["include"] = list(map(str, only))
        return self.aggregation({"terms": terms})

    def extreme(self, direction: str) -> Search:
        """Return the aggregation of the first value in this order."""
        terms = {"field": self.form.path, "size": 1, "order": {"_key": direction}}
        return self.aggregation({"terms": terms})


class Facets:
    """Builds the aggregations that count some columns' values, and reads their results.

    A nested field is counted among the children that pass the search's `filters`. With a
    `grouping`, groups are counted in place of documents.
    """

    def __init__(
        self, columns: Mapping[str, MappedColumn], filters: Filters, grouping: Grouping | None
    ) -> None:
        # Aggregations are numbered, since a field's name may have characters that theirs may not.
        self._parts = {
            f"{number}-{position}": _Part(
                name, column, form, _scope(column, form, filters), grouping
            )
            for number, (name, column) in enumerate(columns.items())
            for position, form in enumerate(column.forms)
        }
        self._names = list(columns)

    def options(self) -> Search:
        """Return the `aggs` to add to a search body."""
        parts = {key: part.terms() for key, part in self._parts.items()}
        return {"aggs": parts} if parts else {}

    def read(
        self, answer: Mapping[str, Any], query: Clause, request: SendSearch
    ) -> dict[str, Counts]:
        """Return each column's counts. If they may be inexact, count again through `request`."""

        def again(aggregation: Search) -> dict[str, Any]:
            response = request({"query": query, "size": 0, "aggs": {"again": aggregation}})
            return _buckets_in(response, "again")

        counts: dict[str, Counts] = {name: Counter() for name in self._names}
        for key, part in self._parts.items():
            found = _buckets_in(answer, key)
            is_cut = found.get("sum_other_doc_count") and part.form.kind in NUMBERS
            if found.get("doc_count_error_upper_bound"):
                found = again(part.terms([each["key"] for each in found["buckets"]]))
            ends = (again(part.extreme(each)) for each in ("asc", "desc") if is_cut)
            buckets = (bucket for each in (found, *ends) for bucket in each.get("buckets", ()))
            own = {bucket["key"]: _documents(bucket) for bucket in buckets}
            if part.form is part.column.keyword:
                counts[part.name].update(_texts(own, part, again))
            else:
                counts[part.name].update(_typed(own, part))
        return counts


def top_values(column: MappedColumn, filters: Filters, *counted: Counts) -> list[dict[str, Any]]:
    """Return the commonest values, in the form of `Results.facets`. The largest count wins.

    A value that a filter names is spelt as it is there, so that a page can show it as ticked. The
    lowest and the highest number are always listed, so that a page can show a range.
    """

    def key_of(value: Value) -> Value:
        return spellings.fold(value) if column.folds and isinstance(value, str) else value

    chosen = {key_of(each): each for each in reversed([*texts_chosen(filters, column)])}
    best: dict[Value, tuple[Value, int]] = {}
    for value, count in (each for counts in counted for each in counts.items()):
        if count >= best.get(key := key_of(value), (value, 0))[1]:
            best[key] = chosen.get(key, value), count
    order = sorted(best.values(), key=lambda each: (-each[1], isinstance(each[0], str), each[0]))
    numbers = [value for value, _ in order if not isinstance(value, str)]
    ends = {min(numbers), max(numbers)} if numbers else set()
    kept = sorted(range(len(order)), key=lambda n: order[n][0] not in ends)[:MOST_FACET_VALUES]
    return [{"value": order[n][0], "count": order[n][1]} for n in sorted(kept)]


def _scope(column: MappedColumn, form: FieldMapping, filters: Filters) -> Clause:
    """Beside a typed field, a keyword counts only the rest: XL among numeric sizes."""
    scope = {"filter": list(on_children(filters, column.nested))}
    if column.typed and (column.keyword or column.misfit):
        is_typed = column.fitting({"exists": {"field": column.typed.path}})
        scope.setdefault("filter" if form is column.typed else "must_not", []).append(is_typed)
    return {"bool": scope}


def _buckets_in(response: Mapping[str, Any], key: str) -> dict[str, Any]:
    found = response.get("aggregations", {}).get(key, {})
    return dict(found.get("children", found).get("values", {}))


def _documents(bucket: Mapping[str, Any]) -> int:
    counted = bucket.get("documents", bucket)
    return Grouping.count(counted) if "groups" in counted else int(counted["doc_count"])


def _texts(
    counts: dict[str, int], part: _Part, again: Callable[[Search], dict[str, Any]]
) -> dict[str, int]:
    """Count the spellings of one value together, under the commonest and plainest of them."""
    groups = defaultdict(list)
    for text in sorted(counts, key=lambda t: (-counts[t], len(t), t.isupper(), t)):
        if text.strip():
            groups[spellings.fold(text) if part.column.folds else text].append(text)
    merged = {group[0]: counts[group[0]] for group in groups.values()}
    if several := [group for group in groups.values() if len(group) > 1]:
        # Counts cannot be added up, since one document may hold two spellings.
        filters = [{"terms": {part.form.path: group}} for group in several]
        buckets = again(part.aggregation({"filters": {"filters": filters}}))["buckets"]
        merged |= {group[0]: _documents(b) for group, b in zip(several, buckets, strict=True)}
    return merged


def _typed(counts: dict[Any, int], part: _Part) -> Counts:
    kind, notation = part.form.kind, part.column.notation
    values = list(counts)
    if kind in DATES:
        values = _dates(values)
    elif kind == "boolean":
        values = list(map(bool, values))
    elif kind in NUMBERS:
        values = [_number(each, kind) for each in values]
        values = [write_number(each, notation) for each in values] if notation else values
    found: Counts = Counter()
    for value, count in zip(values, counts.values(), strict=True):
        found[value] += count
    return found


def _number(value: int | float, kind: str) -> int | float:
    if isinstance(value, float) and kind in _FLOATS:
        value = float(str(_FLOATS[kind](value)))
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _dates(milliseconds: list[int]) -> list[str]:
    """Return each moment in the shortest ISO form that, as a filter, covers none of the others."""
    moments = (_EPOCH + timedelta(milliseconds=each) for each in milliseconds)
    texts = [each.isoformat(timespec="milliseconds")[:_MILLISECOND] for each in moments]
    starts = Counter(text[:length] for text in texts for length in (_DAY, _SECOND))

    def shortest(text: str) -> str:
        if text.endswith("T00:00:00.000") and starts[text[:_DAY]] == 1:
            return text[:_DAY]
        is_whole = text.endswith(".000") and starts[text[:_SECOND]] == 1
        return f"{text[:_SECOND] if is_whole else text}Z"

    return list(map(shortest, texts))
