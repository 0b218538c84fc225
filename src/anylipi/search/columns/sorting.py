"""Orders such as `price:desc`, to the `sort` of a search."""

from collections.abc import Sequence
from typing import Any

from anylipi.errors import InputError
from anylipi.search.columns.catalog import NUMBERS, ColumnCatalog

_DIRECTIONS = ("asc", "desc")


def sort_options(orders: Sequence[str], columns: ColumnCatalog) -> dict[str, Any]:
    """Return what a search needs to be sorted so. Relevance settles ties."""
    if not orders:
        return {}
    return {"sort": [*(_key(each, columns) for each in orders), "_score"], "track_scores": True}


def split_order(order: str, columns: ColumnCatalog) -> tuple[str, str]:
    """Return an order's field and its direction. A field's own name may end as a direction does."""
    name, colon, direction = order.rpartition(":")
    if order in columns or not colon or direction.lower() not in _DIRECTIONS:
        return order, "asc"
    return name, direction.lower()


def _key(order: str, columns: ColumnCatalog) -> dict[str, Any]:
    name, direction = split_order(order, columns)
    before, _, after = name.rpartition(":")
    if name not in columns and before in columns:
        raise InputError(f"a sort is {before} or {before}:desc, and {after!r} is no direction")
    form = columns.to_sort_or_count(name, "sort by").forms[0]
    key = {"order": direction, "missing": "_last", "unmapped_type": form.kind}
    if form.kind in NUMBERS:
        key["unmapped_type"] = "double" if form.kind == "scaled_float" else form.kind
        # Indices that have different types of number can be sorted together only as one of them.
        if columns.varies(name):
            key |= {"numeric_type": "double", "unmapped_type": "double"}
    return {form.path: key}
