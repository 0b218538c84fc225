"""Writes a file atomically, so that a failure never leaves it half written."""

import io
import os
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

from anylipi.errors import InputError
from anylipi.files.text.streams import STANDARD_STREAM

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer


@contextmanager
def write_atomically(path: str | Path) -> Iterator[TextIO]:
    """Yield a UTF-8 stream that replaces the file at `path` if the block ends without an error.

    The file keeps its permissions, and a symbolic link to it stays a link. Line ends are written as
    given. Standard output ("-"), devices and pipes cannot be replaced, so they are written
    directly.
    """
    if str(path) in (STANDARD_STREAM, "/dev/stdout"):
        with _standard_output() as stream:
            yield stream
        return
    with _writing(path):
        # /dev/stderr may be a link to a log file, which must not be replaced.
        direct = Path(path).parent in (Path("/dev"), Path("/dev/fd")) or (
            Path(path).exists() and not Path(path).is_file()
        )
        target = Path(os.path.realpath(path))
        temporary = (
            Path(path) if direct else target.with_name(f".anylipi-{secrets.token_hex(8)}.tmp")
        )
        stream = io.TextIOWrapper(
            io.BufferedWriter(_Output(temporary, "a" if direct else "x", path)), "utf-8", newline=""
        )
    try:
        if not direct:
            with _writing(path), suppress(FileNotFoundError):
                shutil.copymode(target, temporary)
        yield stream
        stream.flush()
        if not direct:
            with _writing(path):
                os.fsync(stream.fileno())
                stream.close()
                temporary.replace(target)
    finally:
        with suppress(InputError, OSError):
            stream.close()
        if not direct:
            temporary.unlink(missing_ok=True)


class _Output(io.FileIO):
    """A file that raises InputError with its path when a write fails, as on a full disk.

    This separates write failures from any OSError that the caller's own code raises.
    """

    def __init__(self, path: Path, mode: str, shown: str | Path) -> None:
        super().__init__(path, mode)
        self._shown = shown

    def write(self, data: "ReadableBuffer", /) -> int:
        with _writing(self._shown):
            return super().write(data)


@contextmanager
def _standard_output() -> Iterator[TextIO]:
    """Yield standard output as UTF-8 in any locale. A notebook's is text-only, and used as is."""
    if not hasattr(sys.stdout, "buffer"):
        yield sys.stdout
        return
    sys.stdout.flush()
    stream = io.TextIOWrapper(sys.stdout.buffer, "utf-8", newline="")
    try:
        yield stream
    finally:
        stream.detach()


@contextmanager
def _writing(path: str | Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from error
