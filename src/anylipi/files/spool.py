"""Buffers records in a temporary file, so that reading ahead takes no extra memory."""

import pickle
import tempfile
from collections.abc import Iterator

from anylipi.files.records import Record, Rejected


class Spool:
    """A queue of records on disk. Add the items, then replay them once, in order."""

    def __init__(self) -> None:
        self._file = tempfile.TemporaryFile()  # noqa: SIM115 - replaying closes it
        self.count = 0

    def add(self, item: Record | Rejected) -> None:
        """Append an item."""
        pickle.dump(item, self._file)
        self.count += 1

    def replay(self) -> Iterator[Record | Rejected]:
        """Yield the items in order, then delete the temporary file."""
        with self._file:
            self._file.seek(0)
            for _ in range(self.count):
                yield pickle.load(self._file)

    def close(self) -> None:
        """Delete the temporary file without reading it."""
        self._file.close()
