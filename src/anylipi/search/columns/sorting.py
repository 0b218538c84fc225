"""Converts sort orders such as `price:desc` to the `sort` of a search body."""

from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import Any

from anylipi.errors import InputError
from anylipi.search.columns.catalog import DATES, NUMBERS, ColumnCatalog
from anylipi.search.columns.clauses import on_children
from anylipi.search.dsl import Filters

_DIRECTIONS = ("asc", "desc")


def sort_options(
    orders: Sequence[str], columns: ColumnCatalog, filters: Filters = ()
) -> dict[str, Any]:
    """Return the sort options to add to a search body. Relevance breaks ties.

    `_score` sorts by relevance, which lets an empty query list documents with no other order.
    A nested field is sorted by the children that pass the search's `filters`.
    """
    by_field = takewhile("_score".__ne__, orders)
    keys = [key for each in by_field for key in _keys(each, columns, filters)]
    return {"sort": [*keys, "_score"], "track_scores": True} if keys else {}


def split_order(order: str, columns: ColumnCatalog) -> tuple[str, str]:
    """Split an order into field and direction, unless all of it is the name of a field."""
    name, colon, direction = order.rpartition(":")
    if order in columns or not colon or direction.lower() not in _DIRECTIONS:
        return order, "asc"
    return name, direction.lower()


def _keys(order: str, columns: ColumnCatalog, filters: Filters) -> Iterator[dict[str, Any]]:
    name, direction = split_order(order, columns)
    before, _, after = name.rpartition(":")
    if name not in columns and before in columns:
        raise InputError(f"{after!r} is not a sort direction; use {before} or {before}:desc")
    if name not in columns and name.startswith("-") and name[1:] in columns:
        raise InputError(f"to sort from high to low, write {name[1:]}:desc")
    column = columns.to_sort_or_count(name, "sort by")
    form = column.forms[0]
    kind = "double" if form.kind == "scaled_float" else form.kind
    key: dict[str, Any] = {"order": direction, "missing": "_last", "unmapped_type": kind}
    if kind in (*NUMBERS, *DATES) and columns.varies(name):
        # Indices with different types can be sorted together only if cast to one type.
        common = "date" if kind in DATES else "double"
        key |= {"numeric_type": common, "unmapped_type": common}
    if column.nested:
        passing = {"bool": {"filter": list(on_children(filters, column.nested))}}
        key["nested"] = {"path": column.nested, "filter": passing}
    if column.misfit:
        yield {column.misfit: {"missing": "_first", "unmapped_type": "boolean"}}
    yield {form.path: key}
