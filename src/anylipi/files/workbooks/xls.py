"""Reads the .xls workbooks of Excel 2003 and earlier.

xlrd is used because it exposes number formats, and loads one sheet at a time. calamine reads an id
shown as 007 as 7, and takes a gigabyte for a sheet with one cell in each corner.
"""

import datetime
import io
from collections.abc import Iterator
from functools import partial
from typing import IO, Any

from anylipi.errors import InputError
from anylipi.files.limits import MAX_XLS_SIZE
from anylipi.files.workbooks.sheets import PROTECTED, TEXT_DOCUMENT, Sheet, cell_text

# The signature of the container used by all old Office files, and by password-protected new ones.
COMPOUND_MAGIC = b"\xd0\xcf\x11\xe0"

_WORKBOOK_STREAMS = ("workbook", "book")
_OTHER_STREAMS = {"encryptedpackage": PROTECTED, "worddocument": TEXT_DOCUMENT}
_ELAPSED_TIME = ("[h", "[m", "[s")


def xls_sheets(stream: IO[bytes]) -> list[Sheet]:
    """Return the visible sheets. None is parsed until its rows are asked for."""
    import xlrd.biffh

    if stream.seek(0, io.SEEK_END) > MAX_XLS_SIZE:
        raise InputError(
            f"the workbook is larger than the limit of {MAX_XLS_SIZE:,} bytes for .xls; "
            "save it as .xlsx or CSV"
        )
    stream.seek(0)
    try:
        book: Any = xlrd.open_workbook(
            file_contents=_workbook_stream(stream.read()),
            logfile=io.StringIO(),  # By default xlrd logs to standard output.
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
        )
    except xlrd.biffh.XLRDError as error:
        if "encrypted" in str(error):
            raise InputError(PROTECTED) from error
        raise
    # xlrd's public API for visibility loads the sheet, and fails if the sheet is damaged.
    listed = enumerate(zip(book.sheet_names(), book._sheet_visibility, strict=True))
    return [Sheet(title, partial(_rows, book, n)) for n, (title, hidden) in listed if not hidden]


def _workbook_stream(content: bytes) -> bytes:
    """Extract the workbook from its container, or raise an error that says what the file is."""
    from xlrd.compdoc import CompDoc

    # Report generators write containers whose sectors overlap, and Excel opens them.
    container: Any = CompDoc(content, io.StringIO(), ignore_workbook_corruption=True)
    entries = [container.dirlist[child] for child in container.dirlist[0].children]
    for entry in entries:
        if advice := _OTHER_STREAMS.get(entry.name.lower()):
            raise InputError(advice)
    entry = next(
        (it for name in _WORKBOOK_STREAMS for it in entries if it.name.lower() == name), None
    )
    if entry is None:
        raise InputError("this Office file is not a workbook; save it as CSV or plain text")
    if entry.tot_size < container.min_size_std_stream:
        _check_chain(container.SSAT, entry.first_SID)
    held, start, size = container.locate_named_stream(entry.name)
    if not size or start + size > len(held):
        raise ValueError("its end is missing")
    return bytes(held[start : start + size])


def _check_chain(following: list[int], sector: int) -> None:
    """Raise if a chain of sectors forms a loop, which xlrd would follow until memory ran out."""
    for _ in range(len(following) + 1):
        if sector < 0:
            return
        sector = following[sector]
    raise ValueError("its sectors form a loop")


def _rows(book: Any, index: int) -> Iterator[tuple[int, list[str]]]:
    sheet = book.sheet_by_index(index)
    book.unload_sheet(index)  # So that it is freed with this generator.
    for row in range(sheet.nrows):
        yield row + 1, [_text(book, cell) for cell in sheet.row(row)]


def _text(book: Any, cell: Any) -> str:
    import xlrd

    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return cell_text(bool(cell.value))
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#N/A")
    if cell.ctype not in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        return cell_text(cell.value)
    shown = book.format_map.get(book.xf_list[cell.xf_index].format_key)
    number_format = (shown and shown.format_str) or ""
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        return cell_text(cell.value, number_format)
    try:
        if number_format.lower().startswith(_ELAPSED_TIME):
            return cell_text(datetime.timedelta(seconds=round(cell.value * 86_400, 3)))
        moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
    except (OverflowError, ValueError):  # A phone number in a column of dates.
        return cell_text(cell.value)
    return cell_text(moment.time() if 0 <= cell.value < 1 else moment)
