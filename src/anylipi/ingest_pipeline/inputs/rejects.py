"""Writes rejected documents to a JSON Lines file that the user can fix and index again."""

import os
import re
import tempfile
from contextlib import ExitStack, suppress
from itertools import count
from pathlib import Path
from typing import TextIO

from anylipi.cluster import codec
from anylipi.files import Rejected, write_atomically
from anylipi.files.formats import suffix_of
from anylipi.files.prose import PROSE_FORMATS
from anylipi.ingest_pipeline.inputs.documents import REJECTED, has_reserved_field
from anylipi.mappings.fields import ROOT


class Rejects:
    """Writes each rejected document as it arrives.

    With a `path`, that file is replaced by this run's rejects, even if there are none. Without one,
    the first reject creates `INDEX.rejects.jsonl`, numbered if need be, so that a file that the
    user is fixing is never overwritten.
    """

    def __init__(self, path: str | None, index: str) -> None:
        self.path = path
        self.count = 0
        # A PDF or the like is fixed in its own file, and a row in this one.
        self.has_rows = False
        self._index = index
        self._open = ExitStack()
        self._file = self._open.enter_context(write_atomically(path)) if path else None

    def add(self, item: Rejected) -> None:
        """Write one document. If it is an object, the reason goes in `anylipi.rejected`."""
        self._file = self._file or self._open.enter_context(self._new_file())
        self._file.write(_line(item) + "\n")
        self.count += 1
        self.has_rows |= suffix_of(item.place.file) not in PROSE_FORMATS

    def close(self) -> None:
        """Close the file and keep it, even if the run failed."""
        self._open.close()

    def _new_file(self) -> TextIO:
        folder = Path() if os.access(".", os.W_OK) else Path(tempfile.mkdtemp(prefix="anylipi-"))
        for number in count(1):
            path = folder / f"{self._index}.rejects{f'-{number}' * (number > 1)}.jsonl"
            with suppress(FileExistsError):
                file = path.open("x", encoding="utf-8", newline="")
                break
        self.path = str(path)
        return file


def keeps_reason(item: Rejected) -> bool:
    """Say whether the item's line in a rejects file includes the reason."""
    return not (isinstance(item.raw, str) or has_reserved_field(item.raw))


def _line(item: Rejected) -> str:
    document = item.raw
    if isinstance(document, str):
        # Keep unparsed text as it was read, on one line, so that the user can fix it.
        return re.sub(r"[\r\n]\s*", " ", document)
    if keeps_reason(item):
        document = {**document, ROOT: {REJECTED: f"{item.place}: {item.reason}"}}
    return codec.encode(document).decode()
