"""The second pass over a JSON file, which reads its rows and converts them to documents."""

from collections.abc import Iterator, Mapping
from functools import cache
from itertools import count
from typing import Any

from anylipi.files.json.cursor import Cursor
from anylipi.files.json.objects import Reshape, parse_object
from anylipi.files.json.survey import RowList
from anylipi.files.limits import MAX_NESTING
from anylipi.files.records import Place, Record, Rejected
from anylipi.files.tables.columns import column_names

SOURCE = "_source"


class RowWalker:
    """Reads the rows of the surveyed `lists`, and those at `path` in any top-level object.

    After `rows` is exhausted, `matched` counts the lists that were read, and `unmatched` the
    top-level objects that had none.
    """

    def __init__(self, cursor: Cursor, lists: list[RowList], path: str | None) -> None:
        self._cursor, self._lists, self._path = cursor, lists, path
        self.matched = self.unmatched = 0

    def rows(self) -> Iterator[Record | Rejected]:
        positions = count()
        while first := self._cursor.peek():
            for _ in self._cursor.elements() if first == "[" else [first]:
                element, before = next(positions), self.matched
                wanted: dict[str, list[str]] = {} if self._path is None else {self._path: []}
                wanted |= {it.path: it.columns for it in self._lists if it.element == element}
                yield from self._descend("", wanted, 0)
                self.unmatched += self.matched == before

    def _descend(
        self, path: str, wanted: Mapping[str, list[str]], depth: int
    ) -> Iterator[Record | Rejected]:
        cursor, first = self._cursor, self._cursor.peek()
        if first not in ("{", "[") or depth > MAX_NESTING:
            cursor.skip()
        elif path in wanted and (depth or self._path == ""):
            self.matched += 1
            reshape = _reshaper(wanted[path], cursor.place)
            for _ in cursor.elements() if first == "[" else [first]:
                yield parse_object(cursor.place, cursor.take(), reshape)
        elif path and not any(other.startswith(f"{path}.") for other in wanted):
            cursor.skip()
        elif first == "[":
            for _ in cursor.elements():
                yield from self._descend(path, wanted, depth + 1)
        else:
            for name in cursor.members():
                yield from self._descend(f"{path}.{name}" if path else name, wanted, depth + 1)


def _reshaper(columns: list[str], place: Place) -> Reshape:
    """Return a function that converts a row to a document.

    An array of cells is keyed by `columns`. A search hit becomes its `_source` plus its `_id`.
    """

    @cache
    def names() -> list[str]:
        given = [name or f"column_{number}" for number, name in enumerate(columns, 1)]
        return column_names(given, (), place)

    def reshape(row: Any) -> Any:
        if isinstance(row, list) and columns:
            if len(row) > len(columns):
                raise ValueError(f"the row has {len(row)} cells, but {len(columns)} are named")
            return dict(zip(names(), row, strict=False))
        if isinstance(row, dict) and isinstance(row.get(SOURCE), dict):
            return {key: row[key] for key in ["_id"] if key in row} | row[SOURCE]
        return row

    return reshape
