"""Converts sort orders such as `price:desc` to the `sort` of a search body."""

from collections.abc import Sequence
from typing import Any

from anylipi.errors import InputError
from anylipi.search.columns.catalog import NUMBERS, ColumnCatalog

_DIRECTIONS = ("asc", "desc")


def sort_options(orders: Sequence[str], columns: ColumnCatalog) -> dict[str, Any]:
    """Return the sort options to add to a search body. Relevance breaks ties."""
    if not orders:
        return {}
    return {"sort": [*(_key(each, columns) for each in orders), "_score"], "track_scores": True}


def split_order(order: str, columns: ColumnCatalog) -> tuple[str, str]:
    """Split an order into field and direction, unless all of it is the name of a field."""
    name, colon, direction = order.rpartition(":")
    if order in columns or not colon or direction.lower() not in _DIRECTIONS:
        return order, "asc"
    return name, direction.lower()


def _key(order: str, columns: ColumnCatalog) -> dict[str, Any]:
    name, direction = split_order(order, columns)
    before, _, after = name.rpartition(":")
    if name not in columns and before in columns:
        raise InputError(f"{after!r} is not a sort direction; use {before} or {before}:desc")
    if name not in columns and name.startswith("-") and name[1:] in columns:
        raise InputError(f"to sort from high to low, write {name[1:]}:desc")
    form = columns.to_sort_or_count(name, "sort by").forms[0]
    key = {"order": direction, "missing": "_last", "unmapped_type": form.kind}
    if form.kind in NUMBERS:
        key["unmapped_type"] = "double" if form.kind == "scaled_float" else form.kind
        # Indices with different numeric types can be sorted together only if cast to one type.
        if columns.varies(name):
            key |= {"numeric_type": "double", "unmapped_type": "double"}
    return {form.path: key}
