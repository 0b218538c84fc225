"""What the readers yield."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple, TypeVar

from anylipi.errors import InputError

T = TypeVar("T")


class Place(NamedTuple):
    """Where something starts. `line` counts from 1; in Excel and Parquet it is the row."""

    file: str
    line: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}"


class Record(NamedTuple):
    """A JSON object, or a table's row under its column names."""

    place: Place
    data: dict[str, Any]


class Rejected(NamedTuple):
    """A row that cannot be used. `raw` is its data if it could be parsed, or else its text."""

    place: Place
    reason: str
    raw: str | dict[str, Any]


class Damaged(Rejected):
    """A row whose only flaw is that some of its text was lost. `raw` is its data."""

    __slots__ = ()
    raw: dict[str, Any]


class Row(NamedTuple):
    """A table's row as text. Some cell is not empty, unless empty rows were asked for."""

    place: Place
    cells: list[str]


def refuse_rejected(items: Iterable[T | Rejected]) -> Iterator[T]:
    """Pass the items on, but stop with an error at the first rejected one."""
    for item in items:
        if isinstance(item, Rejected):
            raise InputError(f"{item.place}: {item.reason}")
        yield item
