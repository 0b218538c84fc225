"""Streams the bytes of a file or standard input in bounded chunks, decompressing gzip."""

import sys
import tempfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from itertools import chain
from pathlib import Path
from typing import IO, TypeVar

from anylipi.errors import InputError
from anylipi.files.text.damage import writable

T = TypeVar("T")

STANDARD_STREAM = "-"
CHUNK_SIZE = 1 << 16
_GZIP_MAGIC = b"\x1f\x8b"
_GZIP_WINDOW = zlib.MAX_WBITS | 16


def name_of(path: str | Path) -> str:
    """Return the name to use for a file in messages: its path, or `<stdin>`."""
    return "<stdin>" if str(path) == STANDARD_STREAM else writable(str(path))


def read_chunks(path: str | Path) -> Iterator[bytes]:
    """Yield a file's bytes as they arrive. Gzip is detected from the content, not the name."""
    head, chunks = peek(_stored_chunks(path), 1)
    if head and head[0].startswith(_GZIP_MAGIC):
        return _gunzip(chunks, name_of(path))
    return chunks


def peek(
    items: Iterator[T], amount: int, weigh: Callable[[T], int] = lambda _: 1
) -> tuple[list[T], Iterator[T]]:
    """Return the first items, up to a total weight of `amount`, and an iterator over all items.

    An InputError met while looking ahead is deferred until the iterator reaches it, so that the
    items before it are not lost.
    """
    head: list[T] = []
    try:
        for item in items:
            head.append(item)
            amount -= weigh(item)
            if amount <= 0:
                break
    except InputError as error:
        if not head:
            raise
        return head, _fail_after(head, error)
    return head, chain(head, items)


@contextmanager
def seekable(path: str | Path, chunks: Iterator[bytes]) -> Iterator[IO[bytes]]:
    """Open a file for random access, as zip and Parquet need. Pipes and gzip are copied to disk."""
    if str(path) != STANDARD_STREAM and Path(path).is_file():
        with Path(path).open("rb") as stored:
            if not stored.peek().startswith(_GZIP_MAGIC):
                yield stored
                return
    with tempfile.TemporaryFile() as copy:
        copy.writelines(chunks)
        copy.seek(0)
        yield copy


@contextmanager
def read_twice(text: Iterator[str]) -> Iterator[tuple[Iterator[str], Iterator[str]]]:
    """Provide two iterators over a text, for two passes. The first pass may stop early.

    What the first pass reads is saved in a temporary file. If it meets an InputError, the second
    pass raises that error at the same position.
    """
    failures: list[InputError] = []

    def first() -> Iterator[str]:
        try:
            for chunk in text:
                copy.write(chunk)
                yield chunk
        except InputError as error:
            failures.append(error)
            raise

    def again() -> Iterator[str]:
        copy.seek(0)
        yield from iter(lambda: copy.read(CHUNK_SIZE), "")
        if failures:
            raise failures[0]
        yield from text

    with tempfile.SpooledTemporaryFile(
        16 * CHUNK_SIZE, "w+", encoding="utf-8", errors="surrogatepass", newline=""
    ) as copy:
        yield first(), again()


def _fail_after(items: list[T], error: InputError) -> Iterator[T]:
    yield from items
    raise error


def _stored_chunks(path: str | Path) -> Iterator[bytes]:
    try:
        piped = str(path) == STANDARD_STREAM
        with nullcontext(sys.stdin.buffer) if piped else Path(path).open("rb") as stream:
            # Unlike read, read1 does not wait for a pipe to fill the chunk.
            read = getattr(stream, "read1", stream.read)
            while chunk := read(CHUNK_SIZE):
                yield chunk
    except OSError as error:
        raise InputError(f"{name_of(path)}: cannot be read: {error.strerror or error}") from error


def _gunzip(chunks: Iterator[bytes], name: str) -> Iterator[bytes]:
    """Decompress gzip as it arrives. The gzip module needs a file, and would block on a pipe."""
    member = zlib.decompressobj(_GZIP_WINDOW)
    try:
        for packed in chunks:
            while packed:
                if member.eof:
                    # Concatenated files have several members, and tape tools pad with zeros.
                    if not (packed := packed.lstrip(b"\0")):
                        break
                    member = zlib.decompressobj(_GZIP_WINDOW)
                if chunk := member.decompress(packed, CHUNK_SIZE):
                    yield chunk
                packed = member.unused_data if member.eof else member.unconsumed_tail
        if chunk := member.flush():
            yield chunk
    except zlib.error as error:
        raise InputError(f"{name}: the gzip data is damaged ({error})") from error
    if not member.eof:
        raise InputError(f"{name}: the gzip data is cut short; copy or download the file again")
