"""Lays out rows and their matches as a table: the row's own columns, then the `match_` columns."""

import logging
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from anylipi.cluster import codec
from anylipi.linkage.columns import texts_at
from anylipi.linkage.linker import Link

_log = logging.getLogger(__name__)


class MatchTable:
    """Formats one line for each match, or one line for a row that has none.

    `columns` are the input's, and `fields` are the record's fields to show. `is_ranked` adds a
    `match_rank` column.
    """

    def __init__(self, columns: Collection[str], fields: Sequence[str], is_ranked: bool) -> None:
        self._columns, self._fields, self._is_ranked = dict.fromkeys(columns), fields, is_ranked
        self._has_warned = False
        self.header = list(columns)
        for name in (*["rank"] * is_ranked, "id", "confidence", *fields):
            name = f"match_{name}"
            while name in self.header:
                name += "_"
            self.header.append(name)

    def lines(self, row: Mapping[str, Any], links: Sequence[Link]) -> Iterator[list[str]]:
        """Yield the output lines of one row, each as a list of cells."""
        own, late = [_cell(row.get(name)) for name in self._columns], self._late(row)
        for rank, link in enumerate(links, 1):
            shown = [" | ".join(texts_at(link.source, field)) for field in self._fields]
            found = [*[str(rank)] * self._is_ranked, link.id, f"{link.confidence:.4f}", *shown]
            yield [*own, *found, *late]
        if not links:
            yield [*own, *[""] * (len(self.header) - len(own)), *late]

    def _late(self, row: Mapping[str, Any]) -> list[str]:
        late = {name: value for name, value in row.items() if name not in self._columns}
        if late and not self._has_warned:
            self._has_warned = True
            _log.warning(
                "The column %a first appeared after the header was written. Such columns are added "
                "to the end of their lines, as JSON.",
                next(iter(late)),
            )
        return [_cell(late)] if late else []


def _cell(value: Any) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    return codec.encode(value).decode()
