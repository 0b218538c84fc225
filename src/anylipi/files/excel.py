"""Excel workbooks, as tables of the text that their cells show."""

import datetime
import logging
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import IO, Any

from anylipi.errors import InputError
from anylipi.files.headers import find_named_header, look_ahead, usual_width
from anylipi.files.limits import MAX_DOCUMENT_SIZE, MAX_WORKBOOK_EXPANSION, MAX_WORKBOOK_SIZE
from anylipi.files.records import Place, Rejected, Row
from anylipi.terminal import printable

_log = logging.getLogger(__name__)

_ZERO_PADDED = re.compile("0{2,}")
_ESCAPED_CONTROL = re.compile("_x(00[01][0-9A-Fa-f])_")
_LINE_END = re.compile("\r\n?")


def read_sheets(stream: IO[bytes], name: str) -> Iterator[Iterator[Row | Rejected]]:
    """Yield each visible sheet's rows. Beside a real table, one unnamed column is just notes."""
    with _reading(name):
        _check_archive(stream, name)
        book = _Workbook(stream)
    titles = book.visible_titles()
    sheets = [
        look_ahead(_rows(book, title, name if len(titles) == 1 else f"{name}[{title}]"))
        for title in titles
    ]
    has_table = any(usual_width(head) > 1 for head, _ in sheets)
    for head, rows in sheets:
        if usual_width(head) > 1 or not has_table or find_named_header(head, ()):
            yield rows
        elif head:
            _log.warning("Skipped %s as a sheet of notes", printable(head[0].place.file))


class _Workbook:
    """openpyxl gives either formulas or their saved results. The results are loaded on need."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream
        self._formulas = self._load(results=False)

    def visible_titles(self) -> list[str]:
        sheets = self._formulas.worksheets
        return [sheet.title for sheet in sheets if sheet.sheet_state == "visible"]

    def rows(self, title: str) -> Iterator[list[str]]:
        results = None
        for number, cells in enumerate(self._cells(self._formulas, title, 1), 1):
            if results is None and any(cell.data_type == "f" for cell in cells):
                results = self._cells(self._results, title, number)
            if results is not None:
                # A formula that was never calculated is most likely text that starts with "=".
                pairs = zip(cells, next(results), strict=True)
                cells = [cell if _is_blank(result) else result for cell, result in pairs]
            yield [_text(cell.value, cell.number_format) for cell in cells]

    @cached_property
    def _results(self) -> Any:
        return self._load(results=True)

    def _load(self, *, results: bool) -> Any:
        import openpyxl

        # It warns of styles and extensions that it could not write back, and we never write.
        with warnings.catch_warnings(action="ignore"):
            return openpyxl.load_workbook(
                self._stream, read_only=True, data_only=results, keep_links=False
            )

    @staticmethod
    def _cells(book: Any, title: str, first_row: int) -> Iterator[Any]:
        sheet = book[title]
        # Some programs record too small a size, and the rows outside it would be dropped.
        sheet.reset_dimensions()
        yield from sheet.iter_rows(min_row=first_row)


def _rows(book: _Workbook, title: str, name: str) -> Iterator[Row | Rejected]:
    with _reading(name):
        for number, cells in enumerate(book.rows(title), 1):
            if any(cells):
                yield Row(Place(name, number), cells)


def _is_blank(cell: Any) -> bool:
    """Whether nothing is saved in a cell. A formula that gave empty text has another type."""
    return cell.value is None and cell.data_type == "n"


def _text(value: object, number_format: str | None) -> str:
    match value:
        case None:
            return ""
        case str():
            text = _ESCAPED_CONTROL.sub(lambda found: chr(int(found[1], 16)), value)
            return _LINE_END.sub("\n", text).strip()
        case bool():
            return str(value).upper()
        case int() | float() if value % 1 == 0:
            # An id shown as 00042 is stored as 42 with the format 00000.
            padded = _ZERO_PADDED.fullmatch(number_format or "")
            return str(int(value)).zfill(len(padded[0]) if padded else 0)
        case float():
            return f"{value:.15g}"  # Excel's own precision: 0.3, not 0.30000000000000004.
        case datetime.datetime() if value.time() == datetime.time():
            return value.date().isoformat()
        case datetime.date() | datetime.time():
            return value.isoformat()
    return str(value)


def _check_archive(stream: IO[bytes], name: str) -> None:
    parts = zipfile.ZipFile(stream).infolist()
    if not any(part.filename.startswith("xl/") for part in parts):
        raise InputError(
            f"{name}: this zip archive is not an Excel workbook; "
            "unpack it, or save it as .xlsx, CSV or plain text"
        )
    if sum(part.file_size for part in parts) > MAX_WORKBOOK_SIZE or any(
        part.file_size > max(MAX_DOCUMENT_SIZE, part.compress_size * MAX_WORKBOOK_EXPANSION)
        for part in parts
    ):
        raise InputError(
            f"{name}: the workbook unpacks to more than the limit of {MAX_WORKBOOK_SIZE:,} bytes, "
            f"or {MAX_WORKBOOK_EXPANSION} times its size; save it as CSV"
        )


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever zip, XML and its own code raise.
        raise InputError(f"{name}: the workbook is damaged or cut short ({error})") from error
