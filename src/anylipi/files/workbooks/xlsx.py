"""Reads Excel's .xlsx and .xlsm workbooks.

openpyxl is used because it streams rows, and exposes number formats and formulas. calamine is
faster, but holds a whole sheet as a dense grid and reads an id shown as 007 as 7.
"""

import re
import warnings
from collections.abc import Iterator
from functools import cached_property, partial
from typing import IO, Any

from anylipi.files.workbooks.sheets import Sheet, cell_text

_ESCAPED_CONTROL = re.compile("_x(00[01][0-9A-Fa-f])_")


def xlsx_sheets(stream: IO[bytes]) -> list[Sheet]:
    """Return the visible sheets. None is opened until its rows are asked for."""
    book = _Workbook(stream)
    return [Sheet(title, partial(book.rows, part)) for title, part in book.visible_parts()]


class _Workbook:
    """A workbook, loaded a second time if it has formulas.

    One load in openpyxl gives either the formulas or their saved results, not both.
    """

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream
        self._formulas = self._load(results=False)

    def visible_parts(self) -> Iterator[tuple[str, str]]:
        """Yield each sheet's title, and the name of its part of the archive."""
        parser = self._formulas.parser
        for sheet in parser.sheets:
            link = parser.rels.get(sheet.id)
            if sheet.state == "visible" and not (link and "chartsheet" in link.Type):
                yield sheet.name, link.target if link else ""

    def rows(self, part: str) -> Iterator[tuple[int, list[str]]]:
        if part not in self._formulas.valid_files:
            raise ValueError("the sheet is missing from the file")
        results = None
        for number, cells in enumerate(self._cells(self._formulas, part, 1), 1):
            if results is None and any(cell.data_type == "f" for cell in cells):
                results = self._cells(self._results, part, number)
            if results is not None:
                # A formula that was never calculated is most likely text that starts with "=".
                pairs = zip(cells, next(results), strict=True)
                cells = [cell if _is_blank(result) else result for cell, result in pairs]
            yield number, [_text(cell) for cell in cells]

    @cached_property
    def _results(self) -> Any:
        return self._load(results=True)

    def _load(self, *, results: bool) -> Any:
        """Load everything except the sheets.

        `load_workbook` is avoided: it silently skips a missing sheet, and fails the whole workbook
        if one sheet is damaged.
        """
        from openpyxl.reader.excel import ExcelReader
        from openpyxl.styles.stylesheet import apply_stylesheet

        # openpyxl warns of styles and extensions that it could not save, but we only read.
        with warnings.catch_warnings(action="ignore"):
            reader = ExcelReader(self._stream, read_only=True, data_only=results, keep_links=False)
            reader.read_manifest()
            reader.read_strings()
            reader.read_workbook()
            apply_stylesheet(reader.archive, reader.wb)
        return reader

    @staticmethod
    def _cells(reader: Any, part: str, first_row: int) -> Iterator[Any]:
        from openpyxl.worksheet._read_only import ReadOnlyWorksheet

        sheet: Any = ReadOnlyWorksheet(reader.wb, part, part, reader.shared_strings)
        # Some programs record too small a size, and the rows outside it would be dropped.
        sheet.reset_dimensions()
        yield from sheet.iter_rows(min_row=first_row)


def _is_blank(cell: Any) -> bool:
    """Return whether a cell has no saved value. A formula that gave "" has another data type."""
    return cell.value is None and cell.data_type == "n"


def _text(cell: Any) -> str:
    if isinstance(cell.value, str):
        return cell_text(_ESCAPED_CONTROL.sub(lambda found: chr(int(found[1], 16)), cell.value))
    return cell_text(cell.value, cell.number_format)
