"""The types that the readers yield."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple, TypeVar

from anylipi.errors import InputError

T = TypeVar("T")


class Place(NamedTuple):
    """A location in an input file, printed as `file:line`.

    `file` is the path, or `<stdin>`. In a workbook of several sheets it includes the sheet, as in
    `a.xlsx[Cities]`. `line` counts from 1, and is the row number in a workbook or Parquet file.
    """

    file: str
    line: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}"


class Record(NamedTuple):
    """A document that was read from a file.

    `place` is the file and line where it starts. `data` is the JSON object, or the table row keyed
    by column name.
    """

    place: Place
    data: dict[str, Any]


class EmptyFile(Record):
    """A file of text that has none. It is no document, but it may have had passages."""

    __slots__ = ()


class Rejected(NamedTuple):
    """A row or document that cannot be used.

    `place` is the file and line where it starts, and `reason` says what is wrong. `raw` is the
    rejected input, as a dictionary of its fields or as its original text.
    """

    place: Place
    reason: str
    raw: str | dict[str, Any]


class Damaged(Rejected):
    """A row whose only problem is lost text, which `salvage` may still keep. `raw` is its data."""

    __slots__ = ()
    raw: dict[str, Any]


class Row(NamedTuple):
    """A table row's cells as text. At least one is non-empty, unless `keep_empty` was set."""

    place: Place
    cells: list[str]


def refuse_rejected(items: Iterable[T | Rejected]) -> Iterator[T]:
    """Yield the items, and raise InputError at the first `Rejected` one."""
    for item in items:
        if isinstance(item, Rejected):
            raise InputError(f"{item.place}: {item.reason}")
        yield item
