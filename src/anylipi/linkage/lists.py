"""Reads a file of rows to match. It finds the columns first, and keeps even unreadable rows."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from itertools import islice
from pathlib import Path
from typing import Any

from anylipi.errors import InputError
from anylipi.files import STANDARD_STREAM, Record, Rejected, read_records
from anylipi.files.spool import Spool
from anylipi.files.text.streams import name_of
from anylipi.linkage.columns import check_columns, paths_of
from anylipi.linkage.parameters import SAMPLE_ROWS

# The column that holds the raw text of a row that could not be parsed.
UNREAD = "unread"


class ListFile:
    """The rows of a file, spooled to disk first so that `columns` and `size` are known up front.

    From a pipe, only the first rows are read ahead, and `size` is None.
    """

    def __init__(
        self, path: str, wanted: Sequence[str], encoding: str | None, rows: str | None
    ) -> None:
        self._rest = read_records(
            path, expect=wanted, encoding=encoding, rows=rows, keep_empty=True
        )
        self._error: InputError | None = None
        self.columns: dict[str, None] = {}
        is_pipe = path == STANDARD_STREAM or Path(path).is_fifo()
        self._ahead, paths = Spool(), dict[str, None]()
        with ExitStack() as stack:
            stack.callback(self._ahead.close)
            for item in islice(self._items(), SAMPLE_ROWS if is_pipe else None):
                self._ahead.add(item)
                self.columns.update(dict.fromkeys(row_of(item)))
                if isinstance(item, Record) and not paths.keys() >= set(wanted):
                    paths.update(dict.fromkeys(paths_of(item.data)))
            if not self._ahead.count:
                raise self._error or InputError(f"{name_of(path)}: there is no row to match")
            check_columns(wanted, paths, name_of(path))
            stack.pop_all()
        self.size = None if is_pipe else self._ahead.count

    def __iter__(self) -> Iterator[Record | Rejected]:
        """Yield every row. The file can be iterated only once."""
        yield from self._ahead.replay()
        yield from self._items()

    def check_whole(self) -> None:
        """Raise the error that ended the file early, if one did."""
        if self._error:
            raise self._error

    def _items(self) -> Iterator[Record | Rejected]:
        try:
            # `yield from` would close the reader when the look-ahead ends.
            while item := next(self._rest, None):
                yield item
        except InputError as error:
            self._error = error


def row_of(item: Record | Rejected) -> dict[str, Any]:
    """Return a row as a dictionary. For an unreadable row, return whatever was recovered."""
    if isinstance(item, Record):
        return item.data
    return item.raw if isinstance(item.raw, dict) else {UNREAD: item.raw}
