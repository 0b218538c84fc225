"""Groups hits by a field, and keeps the best of each group. The cluster calls this collapsing."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from anylipi.errors import ClusterError, InputError
from anylipi.search.columns.catalog import NUMBERS, ColumnCatalog
from anylipi.search.dsl import Search
from anylipi.search.parameters import EXACT_GROUPS, EXACT_GROUPS_IN_FACET

RawHits = list[dict[str, Any]]
SendSearches = Callable[[Sequence[Search]], list[RawHits]]

_COLLAPSIBLE = ("keyword", *NUMBERS)
_REFUSALS = {
    re.compile("single valued|single-valued"): "a document has several values in it",
    re.compile("collapse"): "the cluster cannot collapse on it in every index",
}


class Grouping:
    """Groups by one field. A hit that has no value there is a group of its own."""

    def __init__(self, name: str, catalog: ColumnCatalog) -> None:
        column = catalog.to_sort_or_count(name, "group by")
        # The keyword has every value of a column, where the typed field lacks those that misfit.
        form = column.keyword or column.forms[0]
        if column.nested or form.kind not in _COLLAPSIBLE:
            cause = "nested" if column.nested else f"mapped as {form.kind}"
            raise InputError(f"cannot group by {name!r}, which is {cause}")
        self.name, self._path = name, form.path
        self._collapse = {"collapse": {"field": form.path}}
        self._has_value = {"exists": {"field": form.path}}

    def added_to(self, search: Search) -> Search:
        """Return a search that keeps each group's best hit, and counts the groups."""
        return search | self._collapse | {"aggs": search.get("aggs", {}) | self.counters()}

    def counters(self, in_facet: bool = False) -> Search:
        """Return the aggregations from which `count` reads a number of groups."""
        exact = EXACT_GROUPS_IN_FACET if in_facet else EXACT_GROUPS
        return {
            "groups": {"cardinality": {"field": self._path, "precision_threshold": exact}},
            "ungrouped": {"missing": {"field": self._path}},
        }

    @staticmethod
    def count(counted: Mapping[str, Any]) -> int:
        """Return the number of groups, given the results of `counters`."""
        return int(counted["groups"]["value"] + counted["ungrouped"]["doc_count"])

    @staticmethod
    def is_partial(counted: Mapping[str, Any]) -> bool:
        """Say whether several hits have no value. Collapsing would make one group of them."""
        return bool(counted["ungrouped"]["doc_count"] > 1)

    def hits(self, searches: Sequence[Search], send: SendSearches) -> list[RawHits]:
        """Return each search's page of grouped hits, in two requests, even if some have no value.

        The first request finds the best hit of each group. The second ranks those among the rest.
        """
        leading = [
            {**search, **self._collapse, "post_filter": self._has_value, "_source": False}
            | {"from": 0, "size": search["size"] + search.get("from", 0)}
            for search in searches
        ]
        with self.explaining():
            leaders = [{"ids": {"values": [hit["_id"] for hit in hits]}} for hits in send(leading)]
        lacking = {"bool": {"must_not": self._has_value}}
        filters = ({"post_filter": {"bool": {"should": [each, lacking]}}} for each in leaders)
        return send([x | y for x, y in zip(searches, filters, strict=True)])

    @contextmanager
    def explaining(self) -> Iterator[None]:
        """Turn the cluster's refusal to collapse into an error that names the field."""
        try:
            yield
        except ClusterError as error:
            for pattern, cause in _REFUSALS.items():
                if pattern.search(str(error)):
                    raise InputError(f"cannot group by {self.name!r}: {cause}") from None
            raise
