"""The file of rejected documents: JSON Lines that can be mended and indexed like any other."""

import os
import re
import tempfile
from contextlib import ExitStack, suppress
from itertools import count
from pathlib import Path
from typing import TextIO

from anylipi.cluster import codec
from anylipi.files import Rejected, write_atomically
from anylipi.ingest_pipeline.documents import REJECTED, has_reserved_field
from anylipi.mappings.fields import ROOT


class Rejects:
    """Writes each rejected document as it comes.

    A file that the user names holds this run's rejects, even if there are none. Otherwise the first
    reject makes a new file that is named after the index, so that none being mended is replaced.
    """

    def __init__(self, path: str | None, index: str) -> None:
        self.path = path
        self.count = 0
        self._index = index
        self._open = ExitStack()
        self._file = self._open.enter_context(write_atomically(path)) if path else None

    def add(self, item: Rejected) -> None:
        """Write one document, with the reason inside it if it is an object."""
        self._file = self._file or self._open.enter_context(self._new_file())
        self._file.write(_line(item) + "\n")
        self.count += 1

    def close(self) -> None:
        """Finish the file, however the run ended."""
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


def _line(item: Rejected) -> str:
    document = item.raw
    if isinstance(document, str):
        # Left as it was read, on one line, since parsing it might lose what is to be mended.
        return re.sub(r"[\r\n]\s*", " ", document)
    if not has_reserved_field(document):
        document = {**document, ROOT: {REJECTED: f"{item.place}: {item.reason}"}}
    return codec.encode(document).decode()
