"""The outline of a JSON object of any size: its lists and plain values, by their paths."""

import json
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from anylipi.files.columns import fold
from anylipi.files.json_cursor import Cursor

# No wrapper is deeper or has more members. The rest is passed over, which bounds the outline.
_MAX_DEPTH = 8
_MAX_MEMBERS = 10_000
_MAX_KEPT_TEXT = 1000
_MAX_SCHEMA_TEXT = 1_000_000

# Lists that describe the columns of the rows beside them.
SCHEMA_NAMES = frozenset({"field", "fields", "columns", "cols", "headers", "schema"})
# Lists whose elements may each have rows of their own.
_TABLE_LISTS = frozenset({"tables", "sheets", "responses"})
_LABELS = ("label", "name", "title", "id")

Path = tuple[str, ...]


@dataclass
class Items:
    """What a list holds. `tables` outlines its elements, if its name says that they are tables."""

    count: int = 0
    objects: int = 0
    arrays: int = 0
    tables: list["Outline"] = field(default_factory=list)


@dataclass
class Outline:
    """Rows are not entered. A string among `values` is cut short, and other values are None."""

    lists: dict[Path, Items] = field(default_factory=dict)
    values: dict[Path, str | None] = field(default_factory=dict)
    schemas: dict[Path, list[str]] = field(default_factory=dict)  # By the path of their object.
    is_complete: bool = True
    is_table: bool = False

    def read(self, cursor: Cursor, parent: Path = ()) -> None:
        """Outline the object at the cursor. What was read before an error stays."""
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
        """The names that a schema beside a list gives to the cells of its rows."""
        return self.schemas.get(path[:-1], [])

    def _read_list(self, cursor: Cursor, path: Path) -> None:
        items = self.lists[path] = Items()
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
    """Return a path as a user writes it."""
    return ".".join(path)


def _parsed(text: str) -> Any:
    with suppress(ValueError, RecursionError):
        return json.loads(text, strict=False)


def _label(column: Any) -> str:
    if isinstance(column, dict):
        column = next((column[key] for key in _LABELS if column.get(key)), "")
    return " ".join(str(column).split())
