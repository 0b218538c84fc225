"""Documents from a file of any format, or from a folder of them."""

import logging
import os
from collections.abc import Collection, Iterator
from pathlib import Path

from anylipi.errors import InputError
from anylipi.files.damage import find_damage, writable
from anylipi.files.decoding import split_lines
from anylipi.files.formats import SUFFIXES, File, Format, suffix_of
from anylipi.files.layouts import is_table
from anylipi.files.limits import MAX_DOCUMENT_SIZE, find_excess
from anylipi.files.records import Place, Record, Rejected
from anylipi.files.streams import STANDARD_STREAM, name_of, peek
from anylipi.terminal import printable

_log = logging.getLogger(__name__)

# What systems and editors leave in folders. "~$" starts the lock file of an open workbook.
_CLUTTER = (".", "~$", "__MACOSX", "_SUCCESS", "Thumbs.db", "desktop.ini")


def read_records(
    path: str | Path, *, expect: Collection[str] = (), encoding: str | None = None
) -> Iterator[Record | Rejected]:
    """Yield the documents of a file or folder, in bounded memory.

    JSON comes back as given, and every cell of a CSV or Excel table as text. A text file is one
    document with `id` and `text`; text on standard input is one document a line.

    `expect` holds column names that the caller looks for. They help to find a header under a title,
    and a header that differs from one only in case, spaces, hyphens or underscores takes its name.

    A bad row is a `Rejected`, and reading goes on. A file that cannot be read, or is cut short,
    raises InputError after all that was whole.
    """
    if str(path) != STANDARD_STREAM and os.path.isdir(path):  # noqa: PTH112 - it never raises
        yield from _read_folder(Path(path), expect, encoding)
    else:
        yield from _read_file(path, Path(path).parent, expect, encoding)


def _read_folder(
    folder: Path, expect: Collection[str], encoding: str | None
) -> Iterator[Record | Rejected]:
    failures: list[str] = []
    skipped: list[Path] = []
    found = False
    for path in _walk(folder, failures):
        if suffix_of(path) not in SUFFIXES or not path.is_file():
            skipped.append(path)
            continue
        found = True
        try:
            yield from _read_file(path, folder, expect, encoding)
        except InputError as error:
            failures.append(str(error))
    if failures:
        raise InputError("\n".join(failures))
    if not found:
        raise InputError(f"{name_of(folder)}: no file in the folder ends in {', '.join(SUFFIXES)}")
    if skipped:
        example = printable(name_of(skipped[0]))
        _log.warning("Skipped %d file(s) of other kinds, such as %s", len(skipped), example)


def _walk(folder: Path, failures: list[str]) -> Iterator[Path]:
    """Yield the files below a folder in the order of their names, the same on every system."""

    def note(error: OSError) -> None:
        failures.append(f"{name_of(error.filename)}: cannot be read: {error.strerror}")

    for parent, folders, files in os.walk(folder, onerror=note):
        folders[:] = sorted(name for name in folders if not name.startswith(_CLUTTER))
        # Linked folders are not entered, as they can form a loop, but they count as skipped.
        files += [name for name in folders if Path(parent, name).is_symlink()]
        yield from (Path(parent, name) for name in sorted(files) if not name.startswith(_CLUTTER))


def _read_file(
    path: str | Path, folder: Path, expect: Collection[str], encoding: str | None
) -> Iterator[Record | Rejected]:
    file = File(path, encoding)
    if file.format is not Format.TEXT or (
        suffix_of(path) != ".md" and is_table(file.head, file.delimiter(), expect)
    ):
        yield from file.records(expect)
    elif str(path) == STANDARD_STREAM:
        for number, line in enumerate(split_lines(file.text), 1):
            if line.strip():
                yield _text_record(Place(file.name, number), {"text": line.strip()})
    else:
        head, rest = peek(file.text, MAX_DOCUMENT_SIZE + 1, len)
        text = "".join(head if sum(map(len, head)) > MAX_DOCUMENT_SIZE else rest)
        # With the folder's name in the id, hindi/1.txt and tamil/1.txt stay two documents.
        name = Path(folder.resolve().name, Path(path).relative_to(folder)).as_posix()
        if text.strip():
            yield _text_record(Place(file.name, 1), {"id": writable(name), "text": text.strip()})


def _text_record(place: Place, data: dict[str, str]) -> Record | Rejected:
    if reason := find_excess(data) or find_damage(data):
        return Rejected(place, reason, {name: writable(text) for name, text in data.items()})
    return Record(place, data)
