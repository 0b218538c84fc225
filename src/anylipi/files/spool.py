"""Items that were read ahead, and wait on disk so that memory stays level."""

import pickle
import tempfile
from collections.abc import Iterator

from anylipi.files.records import Record, Rejected


class Spool:
    """Gives back, once and in order, what was added. Its temporary file then goes."""

    def __init__(self) -> None:
        self._file = tempfile.TemporaryFile()  # noqa: SIM115 - replaying closes it
        self.count = 0

    def add(self, item: Record | Rejected) -> None:
        """Keep an item."""
        pickle.dump(item, self._file)
        self.count += 1

    def replay(self) -> Iterator[Record | Rejected]:
        """Yield the items."""
        with self._file:
            self._file.seek(0)
            for _ in range(self.count):
                yield pickle.load(self._file)

    def close(self) -> None:
        """Drop the items unread."""
        self._file.close()
