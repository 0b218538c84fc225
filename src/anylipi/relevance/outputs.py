"""Checks and opens the files that an evaluation writes."""

from collections.abc import Iterable
from contextlib import ExitStack
from pathlib import Path
from typing import TextIO

from anylipi.errors import InputError
from anylipi.files import STANDARD_STREAM, write_atomically


def open_output(files: ExitStack, path: str | Path | None) -> TextIO | None:
    """Open a file before the work starts, so that a wrong path wastes none of it."""
    return None if path is None else files.enter_context(write_atomically(path))


def check_outputs(inputs: Iterable[object], outputs: Iterable[str | Path | None]) -> None:
    """Refuse an output that would replace an input file or another output."""
    files = (each for each in inputs if isinstance(each, str | Path) and each != STANDARD_STREAM)
    taken = {Path(file).resolve() for file in files}
    for path in filter(None, outputs):
        if (target := Path(path).resolve()) in taken:
            raise InputError(f"{path} is named twice; an output needs a file of its own")
        taken.add(target)
