"""Summarizes the structure of a JSON object of any size: its lists and scalars, by path."""

import json
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from anylipi.files.json.cursor import Cursor
from anylipi.files.tables.columns import fold

# These limits bound an outline's memory. Real wrappers are well within them, and whatever exceeds
# them is skipped.
_MAX_DEPTH = 8
_MAX_MEMBERS = 10_000
_MAX_KEPT_TEXT = 1000
_MAX_SCHEMA_TEXT = 1_000_000

# The names of lists that describe the columns of a sibling list of rows.
SCHEMA_NAMES = frozenset({"field", "fields", "columns", "cols", "headers", "schema"})
# The names of lists whose elements may be tables, each with its own rows.
_TABLE_LISTS = frozenset({"tables", "sheets", "responses"})
_LABELS = ("label", "name", "title", "id")

Path = tuple[str, ...]


@dataclass
class ListOutline:
    """Counts of a list's elements. For a list named `tables` or the like, also their outlines."""

    count: int = 0
    objects: int = 0
    arrays: int = 0
    tables: list["Outline"] = field(default_factory=list)


@dataclass
class Outline:
    """The lists and scalars of one JSON object, by path. The rows in its lists are only counted.

    `values` holds the start of each string, and None for any other scalar. `is_complete` is False
    if the object had too many members to record. `is_table` marks an element of a list of tables.
    """

    lists: dict[Path, ListOutline] = field(default_factory=dict)
    values: dict[Path, str | None] = field(default_factory=dict)
    schemas: dict[Path, list[str]] = field(default_factory=dict)  # By parent object's path.
    is_complete: bool = True
    is_table: bool = False

    def read(self, cursor: Cursor, parent: Path = ()) -> None:
        """Record the object at the cursor. If that raises, what was recorded so far is kept."""
        for name in cursor.members():
            path, first = (*parent, name[:_MAX_KEPT_TEXT]), cursor.peek()
            if len(self.lists) + len(self.values) >= _MAX_MEMBERS:
                self.is_complete = False
                cursor.skip()
            elif first == "{" and len(path) < _MAX_DEPTH:
                self.read(cursor, path)
            elif first == "[":
                self._read_list(cursor, path)
            elif first == '"':
                text = cursor.take()
                self.values[path] = str(_parsed(text) or "")[:_MAX_KEPT_TEXT]
            else:
                self.values[path] = None
                cursor.skip()

    def columns(self, path: Path) -> list[str]:
        """Return the column names for the list at `path`, from a sibling such as `fields`."""
        return self.schemas.get(path[:-1], [])

    def _read_list(self, cursor: Cursor, path: Path) -> None:
        items = self.lists[path] = ListOutline()
        is_schema = fold(path[-1]) in SCHEMA_NAMES and path[:-1] not in self.schemas
        allowance = _MAX_SCHEMA_TEXT if is_schema else 0
        room = _MAX_MEMBERS if fold(path[-1]) in _TABLE_LISTS else 0
        for first in cursor.elements():
            items.count += 1
            items.objects += first == "{"
            items.arrays += first == "["
            if allowance > 0:
                text = cursor.take()
                allowance -= len(text)
                self.schemas.setdefault(path[:-1], []).append(_label(_parsed(text)))
            elif room > 0 and first == "{" and not self.is_table:
                items.tables.append(table := Outline(is_table=True))
                table.read(cursor)
                room -= 1 + len(table.lists) + len(table.values)
            else:
                cursor.skip()


def dotted(path: Path) -> str:
    """Return a path as `--rows` takes it, such as `result.records`."""
    return ".".join(path)


def _parsed(text: str) -> Any:
    with suppress(ValueError, RecursionError):
        return json.loads(text, strict=False)


def _label(column: Any) -> str:
    if isinstance(column, dict):
        column = next((column[key] for key in _LABELS if column.get(key)), "")
    return " ".join(str(column).split())
