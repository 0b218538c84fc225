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
_LABELS = ("label", "name", "title", "id")

Path = tuple[str, ...]


@dataclass
class Items:
    """What a list holds. `names` are the columns that it describes, if it is a schema."""

    count: int = 0
    objects: int = 0
    arrays: int = 0
    names: list[str] = field(default_factory=list)


@dataclass
class Outline:
    """Lists are not entered. A string among `values` is cut short, and other values are None."""

    lists: dict[Path, Items] = field(default_factory=dict)
    values: dict[Path, str | None] = field(default_factory=dict)
    is_complete: bool = True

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
        beside = (items for other, items in self.lists.items() if other[:-1] == path[:-1])
        return next((items.names for items in beside if items.names), [])

    def _read_list(self, cursor: Cursor, path: Path) -> None:
        items = self.lists[path] = Items()
        allowance = _MAX_SCHEMA_TEXT if fold(path[-1]) in SCHEMA_NAMES else 0
        for first in cursor.elements():
            items.count += 1
            items.objects += first == "{"
            items.arrays += first == "["
            if allowance > 0:
                text = cursor.take()
                allowance -= len(text)
                items.names.append(_label(_parsed(text)))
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
