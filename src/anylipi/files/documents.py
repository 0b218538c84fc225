"""Documents from a file of any format, or from a folder of them."""

import logging
import os
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import NamedTuple

from anylipi.errors import InputError
from anylipi.files.damage import record_of, writable
from anylipi.files.decoding import split_lines
from anylipi.files.formats import SUFFIXES, File, Format, suffix_of
from anylipi.files.json_rows import WHOLE, read_found_rows, read_named_rows
from anylipi.files.layouts import is_table
from anylipi.files.limits import MAX_DOCUMENT_SIZE
from anylipi.files.notices import Failures, Warnings
from anylipi.files.records import Place, Record, Rejected
from anylipi.files.salvage import salvage
from anylipi.files.streams import STANDARD_STREAM, name_of, peek
from anylipi.terminal import printable

_log = logging.getLogger(__name__)

# What systems and editors leave in folders. "~$" starts the lock file of an open workbook.
_CLUTTER = (".", "~$", "__MACOSX", "_SUCCESS", "Thumbs.db", "desktop.ini")
# These names say that each line is a document, even if there is only one.
_JSON_LINES = (".jsonl", ".ndjson")


class _Reading(NamedTuple):
    """What holds for every file of one call."""

    expect: Collection[str]
    encoding: str | None
    rows: str | None
    keep_empty: bool
    in_folder: bool
    damage: Warnings
    doubts: Warnings


def read_records(
    path: str | Path,
    *,
    expect: Collection[str] = (),
    encoding: str | None = None,
    rows: str | None = None,
    keep_empty: bool = False,
) -> Iterator[Record | Rejected]:
    """Yield the documents of a file or folder, in bounded memory.

    JSON comes back as given, and every cell of a CSV or a workbook as text. A text file is one
    document with `id` and `text`; text on standard input is one document a line.

    `expect` holds column names that the caller looks for. They help to find a header under a title,
    and a header that differs from one only in case, spaces, hyphens or underscores takes its name.

    JSON that only wraps its rows, as `{"meta": {...}, "districts": [...]}` does, gives those rows,
    and a warning is logged. `rows` names their path, such as "result.records", or with "." keeps
    every object whole.

    `keep_empty` keeps the rows of a CSV file whose cells are all empty. A blank line is no row.

    A bad row is a `Rejected`, and reading goes on. One that is partly readable is kept, with a
    warning. A file or sheet that cannot be read, or is cut short, raises InputError after all that
    was whole.
    """
    if rows is not None and not rows.strip():
        raise InputError(f"the path of the rows is empty; name a list, or give {WHOLE}")
    name = name_of(path)
    in_folder = str(path) != STANDARD_STREAM and os.path.isdir(path)  # noqa: PTH112 - never raises
    with (
        Warnings(f"documents of {name} were kept though partly unreadable") as damage,
        Warnings(f"files of {name} were kept whole though they hold lists") as doubts,
    ):
        reading = _Reading(expect, encoding, rows, keep_empty, in_folder, damage, doubts)
        if in_folder:
            yield from _read_folder(Path(path), reading)
        else:
            yield from salvage(_read_file(path, Path(path).parent, reading), damage)


def _read_folder(folder: Path, reading: _Reading) -> Iterator[Record | Rejected]:
    skipped: list[Path] = []
    found = False
    with Failures() as failures:
        for path in _walk(folder, failures.messages):
            if suffix_of(path) not in SUFFIXES or not path.is_file():
                skipped.append(path)
                continue
            found = True
            with failures.noting():
                yield from salvage(_read_file(path, folder, reading), reading.damage)
        if skipped and (found or failures.messages):
            example = printable(name_of(skipped[0]))
            _log.warning("Skipped %d file(s) of other kinds, such as %s", len(skipped), example)
    if not found:
        raise InputError(f"{name_of(folder)}: no file in the folder ends in {', '.join(SUFFIXES)}")


def _walk(folder: Path, failures: list[str]) -> Iterator[Path]:
    """Yield the files below a folder in the order of their names, the same on every system."""

    def note(error: OSError) -> None:
        failures.append(f"{name_of(error.filename)}: cannot be read: {error.strerror}")

    for parent, folders, files in os.walk(folder, onerror=note):
        folders[:] = sorted(name for name in folders if not name.startswith(_CLUTTER))
        # Linked folders are not entered, as they can form a loop, but they count as skipped.
        files += [name for name in folders if Path(parent, name).is_symlink()]
        yield from (Path(parent, name) for name in sorted(files) if not name.startswith(_CLUTTER))


def _read_file(path: str | Path, folder: Path, reading: _Reading) -> Iterator[Record | Rejected]:
    file, expect = File(path, reading.encoding, reading.keep_empty), reading.expect
    if reading.rows not in (None, WHOLE) and not (file.format is Format.JSON or reading.in_folder):
        _log.warning("%s is not JSON, so --rows does not apply to it", printable(file.name))
    if file.format is Format.JSON:
        yield from _read_json(file, suffix_of(path), reading)
    elif file.format is not Format.TEXT or (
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


def _read_json(file: File, suffix: str, reading: _Reading) -> Iterator[Record | Rejected]:
    if reading.rows == WHOLE or (reading.rows is None and suffix in _JSON_LINES):
        return file.records(())
    if reading.rows is not None:
        return read_named_rows(file.text, file.name, reading.rows)
    return read_found_rows(
        file.text, file.head, file.name, reading.doubts, in_folder=reading.in_folder
    )


def _text_record(place: Place, data: dict[str, str]) -> Record | Rejected:
    return record_of(place, data, {name: writable(text) for name, text in data.items()})
