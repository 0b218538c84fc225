"""Keeps a large lexicon in a file that processes map, and so share.

The file is only a cache: one that is missing, damaged or from other code is built again. It is
a JSON header, and then the bytes of each array.
"""

import mmap
import os
import tempfile
import time
import zlib
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import orjson

from anylipi.lexicon.segment import Segment, Words
from anylipi.lexicon.trie import Trie

_ALIGNMENT = 8
_UNUSED_SECONDS = 30 * 24 * 3600


@cache
def code_digest() -> int:
    """Return a checksum of the code and the tables that decide what a file holds."""
    here = Path(__file__).parent
    found = (x for folder in (here, here.with_name("analyzer")) for x in sorted(folder.rglob("*")))
    return zlib.crc32(b"".join(x.read_bytes() for x in found if x.suffix in (".py", ".tsv")))


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Let one process at a time build a file, if its folder can be written."""
    with ExitStack() as stack:
        with suppress(OSError, NotImplementedError, ImportError):
            path.parent.mkdir(0o700, parents=True, exist_ok=True)
            from filelock import FileLock

            stack.enter_context(FileLock(path.with_suffix(".lock")))
        yield


def save(path: Path, about: Any, segments: Sequence[Segment]) -> None:
    """Write the segments and a JSON value `about` them, and delete files that are long unused."""
    rows = [[*each.words, *each.trie] for each in segments]
    layout = [
        [each.fields, each.roots, [[array.dtype.str, array.shape] for array in row]]
        for each, row in zip(segments, rows, strict=True)
    ]
    with suppress(OSError), tempfile.TemporaryDirectory(dir=path.parent) as folder:
        with (written := Path(folder, path.name)).open("wb") as file:
            file.write(orjson.dumps([about, layout]) + b"\n")
            for array in (array for row in rows for array in row):
                file.write(bytes(-file.tell() % _ALIGNMENT))
                file.write(np.ascontiguousarray(array).data)
            file.flush()
            os.fsync(file.fileno())
        written.replace(path)
        for other in path.parent.iterdir():
            if other.stat().st_mtime < time.time() - _UNUSED_SECONDS:
                other.unlink()


def load(path: Path) -> tuple[Any, list[Segment]] | None:
    """Map what `save` wrote, or return None if it cannot be read."""
    try:
        with path.open("rb") as file:
            about, layout = orjson.loads(file.readline())
            at, mapped = file.tell(), mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        segments = []
        for fields, roots, shapes in layout:
            arrays = []
            for kind, shape in shapes:
                at += -at % _ALIGNMENT
                arrays.append(np.frombuffer(mapped, kind, np.prod(shape), at).reshape(shape))
                at += arrays[-1].nbytes
            cut = len(Words._fields)
            segments.append(Segment(fields, roots, Words(*arrays[:cut]), Trie(*arrays[cut:])))
    except (OSError, ValueError, TypeError):
        return None
    with suppress(OSError):
        path.touch()
    return about, segments
