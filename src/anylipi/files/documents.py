"""Reads documents from a file of any supported format, or from a folder of files."""

import logging
import os
from collections import defaultdict
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import NamedTuple

from anylipi.errors import InputError
from anylipi.files.formats import SUFFIXES, File, Format, suffix_of
from anylipi.files.json.rows import WHOLE, read_detected_rows, read_named_rows
from anylipi.files.layouts import is_table
from anylipi.files.limits import MAX_DOCUMENT_SIZE
from anylipi.files.notices import Failures, Warnings
from anylipi.files.prose import MARKDOWN, PROSE_FORMATS, ProseFormat, read_prose
from anylipi.files.prose.content import title_from_name
from anylipi.files.records import EmptyFile, Place, Record, Rejected
from anylipi.files.tables.columns import with_valid_keys
from anylipi.files.text.damage import record_of, writable
from anylipi.files.text.decoding import split_lines
from anylipi.files.text.salvage import salvage
from anylipi.files.text.streams import STANDARD_STREAM, name_of, peek
from anylipi.terminal import printable

_log = logging.getLogger(__name__)

# Files that operating systems and editors leave in folders. "~$" starts the name of Excel's lock
# file for an open workbook.
_IGNORED_PREFIXES = (".", "~$", "__MACOSX", "_SUCCESS", "Thumbs.db", "desktop.ini")
# With these suffixes each line is a document, so even a single line is never unwrapped.
_JSON_LINES = (".jsonl", ".ndjson")


class _Options(NamedTuple):
    """The options and warning logs that all files of one `read_records` call share."""

    expect: Collection[str]
    encoding: str | None
    rows: str | None
    keep_empty: bool
    in_folder: bool
    damage: Warnings
    kept_whole: Warnings
    partly_read: Warnings


def read_records(
    path: str | Path,
    *,
    expect: Collection[str] = (),
    encoding: str | None = None,
    rows: str | None = None,
    keep_empty: bool = False,
) -> Iterator[Record | Rejected]:
    """Yield the documents of a file or folder, streaming them in bounded memory.

    `path` is a file, a folder, or "-" for standard input. Each good row is a `Record`. JSON keeps
    its types, and every cell of a CSV file or workbook is text. A text file is one document with
    the fields `id` and `text`. A PDF, Word, HTML or Markdown file has a `title` too, and the fields
    of its front matter. Plain text on standard input gives one document per line.

    `expect` lists column names that you are looking for. They help to find a header below a title.
    A column whose name differs from one of them only in case, spaces, hyphens or underscores is
    renamed to it.

    `encoding` names a code page that cannot be detected, such as "cp1256". A byte-order mark in the
    file overrides it.

    `rows` is the path of the list of documents inside a JSON file, such as "result.records", or "."
    to keep every object whole. By default a wrapper such as `{"meta": {...}, "districts": [...]}`
    is detected and unwrapped, with a logged warning.

    `keep_empty` keeps CSV rows whose cells are all empty, such as `,,`. Blank lines are always
    skipped.

    A bad row is yielded as a `Rejected`, and reading continues. So is a PDF, Word, HTML or Markdown
    file that is locked, damaged or only a scan. A partly readable row is kept, with a logged
    warning. If another file or a sheet is unreadable or truncated, `InputError` is raised after all
    the readable documents have been yielded.
    """
    items = read_with_empty_files(path, expect, encoding, rows, keep_empty)
    yield from (item for item in items if not isinstance(item, EmptyFile))


def read_with_empty_files(
    path: str | Path,
    expect: Collection[str],
    encoding: str | None,
    rows: str | None,
    keep_empty: bool = False,
) -> Iterator[Record | Rejected]:
    """Do as `read_records` does, and also yield each file of text that has none."""
    if rows is not None and not rows.strip():
        raise InputError(f"the path of the rows is empty; name a list, or give {WHOLE}")
    name = name_of(path)
    in_folder = str(path) != STANDARD_STREAM and os.path.isdir(path)  # noqa: PTH112 - never raises
    with (
        Warnings(f"documents of {name} were kept though partly unreadable") as damage,
        Warnings(f"files of {name} were kept whole though they hold lists") as kept_whole,
        Warnings(f"warnings were about the files of {name}") as partly_read,
    ):
        options = _Options(
            expect, encoding, rows, keep_empty, in_folder, damage, kept_whole, partly_read
        )
        if in_folder:
            yield from _read_folder(Path(path), options)
        else:
            yield from salvage(_read_file(path, Path(path).parent, options), damage)


def _read_folder(folder: Path, options: _Options) -> Iterator[Record | Rejected]:
    # The skipped files by what they need to be read, which is None for those of other kinds.
    skipped = defaultdict[str | None, list[Path]](list)
    found = False
    with Failures() as failures:
        for path in _walk(folder, failures.messages):
            kind = _prose_format(path)
            if not ((kind or suffix_of(path) in SUFFIXES) and path.is_file()):
                skipped[None].append(path)
            elif kind and (packages := kind.missing()):
                skipped[packages].append(path)
            else:
                found = True
                with failures.collecting():
                    yield from salvage(_read_file(path, folder, options), options.damage)
        for needs, paths in skipped.items():
            if needs or found or failures.messages:
                why = "that cannot be read yet" if needs else "of other kinds"
                example = printable(name_of(paths[0]))
                advice = f". They need {needs}" if needs else ""
                _log.warning(
                    "Skipped %d file(s) %s, such as %s%s", len(paths), why, example, advice
                )
    if not found:
        suffixes = ", ".join({**SUFFIXES, **PROSE_FORMATS})
        cause = "can be read" if any(skipped) else f"ends in {suffixes}"
        raise InputError(f"{name_of(folder)}: no file in the folder {cause}")


def _prose_format(path: str | Path) -> ProseFormat | None:
    """Return a file's format if it is prose. Without its packages, Markdown is plain text."""
    kind = PROSE_FORMATS.get(suffix_of(path))
    return None if kind is MARKDOWN and kind.missing() else kind


def _walk(folder: Path, failures: list[str]) -> Iterator[Path]:
    """Yield the files below a folder, sorted by name so that every system gives the same order."""

    def note(error: OSError) -> None:
        failures.append(f"{name_of(error.filename)}: cannot be read: {error.strerror}")

    for parent, folders, files in os.walk(folder, onerror=note):
        folders[:] = sorted(name for name in folders if not name.startswith(_IGNORED_PREFIXES))
        # Symbolic links to folders can form a loop, so they are reported as skipped, not followed.
        files += [name for name in folders if Path(parent, name).is_symlink()]
        yield from (
            Path(parent, name) for name in sorted(files) if not name.startswith(_IGNORED_PREFIXES)
        )


def _read_file(path: str | Path, folder: Path, options: _Options) -> Iterator[Record | Rejected]:
    if kind := _prose_format(path):
        name = _id_of(path, folder)
        yield _unless_empty(read_prose(path, kind, name, options.encoding, options.partly_read))
        return
    file, expect = File(path, options.encoding, options.keep_empty), options.expect
    if options.rows not in (None, WHOLE) and not (file.format is Format.JSON or options.in_folder):
        _log.warning("%s is not JSON, so --rows does not apply to it", printable(file.name))
    if file.format is Format.JSON:
        yield from with_valid_keys(_read_json(file, suffix_of(path), options))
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
        data = {"id": _id_of(path, folder), "text": text.strip()}
        yield _unless_empty(_text_record(Place(file.name, 1), data))


def _id_of(path: str | Path, folder: Path) -> str:
    # With the folder's name in the id, hindi/1.txt and tamil/1.txt stay two documents.
    return writable(Path(folder.resolve().name, Path(path).relative_to(folder)).as_posix())


def _unless_empty(item: Record | Rejected) -> Record | Rejected:
    """Mark a file that has no text, and no title or other field of its own."""
    if isinstance(item, Record):
        bare = {"id": item.data["id"], "title": title_from_name(item.data["id"]), "text": ""}
        return EmptyFile(*item) if item.data.items() <= bare.items() else item
    return item


def _read_json(file: File, suffix: str, options: _Options) -> Iterator[Record | Rejected]:
    if options.rows == WHOLE or (options.rows is None and suffix in _JSON_LINES):
        return file.records(())
    if options.rows is not None:
        return read_named_rows(file.text, file.name, options.rows)
    return read_detected_rows(
        file.text, file.head, file.name, options.kept_whole, in_folder=options.in_folder
    )


def _text_record(place: Place, data: dict[str, str]) -> Record | Rejected:
    return record_of(place, data, {name: writable(text) for name, text in data.items()})
