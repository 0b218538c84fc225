"""Detects a workbook's format, and reads each of its sheets as rows of text."""

import logging
import zipfile
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from functools import cache
from typing import IO

from anylipi.errors import InputError
from anylipi.files.limits import MAX_EXPANSION, MAX_WORKBOOK_SIZE, max_unpacked_size
from anylipi.files.records import Place, Rejected, Row
from anylipi.files.tables.headers import find_named_header, look_ahead, usual_width
from anylipi.files.text.streams import CHUNK_SIZE
from anylipi.files.workbooks.ods import CONTENT, ods_sheets
from anylipi.files.workbooks.sheets import PROTECTED, TEXT_DOCUMENT, Sheet
from anylipi.files.workbooks.xls import COMPOUND_MAGIC, xls_sheets
from anylipi.files.workbooks.xlsx import xlsx_sheets
from anylipi.terminal import printable

_log = logging.getLogger(__name__)

_OPEN_DOCUMENT = b"application/vnd.oasis.opendocument."


def read_sheets(stream: IO[bytes], name: str) -> Iterator[Iterator[Row | Rejected]]:
    """Yield an iterator of rows for each visible sheet. A damaged sheet raises when read."""
    with _reading(name, "workbook"), _open(stream) as sheets:

        def rows(sheet: Sheet) -> Iterator[Row | Rejected]:
            return _rows(sheet, name if len(sheets) == 1 else f"{name}[{sheet.title}]")

        @cache
        def has_table() -> bool:
            return any(usual_width(_head(rows(sheet))) > 1 for sheet in sheets)

        for sheet in sheets:
            # If another sheet has a real table, a single column with no known header is notes.
            head = _head(rows(sheet)) if len(sheets) > 1 else []
            is_narrow = usual_width(head) == 1 and not find_named_header(head, ())
            yield _skip_notes(rows(sheet), head[0]) if is_narrow and has_table() else rows(sheet)


def _head(rows: Iterator[Row | Rejected]) -> list[Row]:
    """Return a sheet's first rows. Errors are ignored here, and raised when the sheet is read."""
    with suppress(InputError):
        return look_ahead(rows)[0]
    return []


def _skip_notes(rows: Iterator[Row | Rejected], first: Row) -> Iterator[Row | Rejected]:
    """Skip a sheet of notes, with a warning.

    The sheet is still read to its end, because a table that is damaged just below its title looks
    like notes, and must raise its error.
    """
    count = sum(1 for _ in rows)
    _log.warning("Skipped %s as a sheet of notes (%d row(s))", printable(first.place.file), count)
    yield from ()


def _rows(sheet: Sheet, name: str) -> Iterator[Row | Rejected]:
    with _reading(name, "sheet"):
        for number, cells in sheet.rows():
            if any(cells):
                yield Row(Place(name, number), cells)


def _open(stream: IO[bytes]) -> AbstractContextManager[list[Sheet]]:
    """Detect the workbook's format from its content, and open its sheets."""
    if stream.read(len(COMPOUND_MAGIC)) == COMPOUND_MAGIC:
        return nullcontext(xls_sheets(stream))
    archive = zipfile.ZipFile(stream)
    names = archive.namelist()
    manifest = _start_of(archive, "META-INF/manifest.xml")
    kind = _start_of(archive, "mimetype") or manifest
    if b"encryption-data" in manifest or any(part.flag_bits & 1 for part in archive.infolist()):
        raise InputError(PROTECTED)
    if "xl/workbook.bin" in names:
        raise InputError("this is a binary Excel workbook (.xlsb); save it as .xlsx or CSV")
    if any(name.startswith("xl/") for name in names):
        _check_size(archive)
        return nullcontext(xlsx_sheets(stream))
    if _OPEN_DOCUMENT + b"spreadsheet" in kind and CONTENT in names:
        _check_size(archive)
        return ods_sheets(archive)
    if _OPEN_DOCUMENT + b"text" in kind or "word/document.xml" in names:
        raise InputError(TEXT_DOCUMENT)
    raise InputError(
        "this zip archive is not an Excel workbook or an OpenDocument spreadsheet; "
        "unpack it, or save it as .xlsx, CSV or plain text"
    )


def _start_of(archive: zipfile.ZipFile, name: str) -> bytes:
    # zipfile raises RuntimeError for a part that has a password.
    with suppress(KeyError, RuntimeError), archive.open(name) as part:
        return part.read(CHUNK_SIZE)
    return b""


def _check_size(archive: zipfile.ZipFile) -> None:
    parts = archive.infolist()
    if sum(part.file_size for part in parts) > MAX_WORKBOOK_SIZE or any(
        part.file_size > max_unpacked_size(part.compress_size) for part in parts
    ):
        raise InputError(
            f"the workbook unpacks to more than the limit of {MAX_WORKBOOK_SIZE:,} bytes, "
            f"or {MAX_EXPANSION} times its size; save it as CSV"
        )


@contextmanager
def _reading(name: str, kind: str) -> Iterator[None]:
    """Convert any error from a format's reader to an InputError naming the workbook or sheet."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}: {error}") from error
    except ModuleNotFoundError as error:
        package = str(error.name).partition(".")[0]
        raise InputError(f"{name}: reading it needs a package: pip install {package}") from error
    except Exception as error:  # The libraries raise many types: zip's, XML's and their own.
        raise InputError(f"{name}: the {kind} is damaged or cut short ({error})") from error
