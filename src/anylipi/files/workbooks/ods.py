"""Reads OpenDocument spreadsheets (.ods).

The XML is streamed here because the libraries load it whole and expand every repeat, and a few
bytes can repeat a row of 16,384 cells a million times. All sheets are in one XML file, so their
rows are spooled to a temporary file until they are read.
"""

import io
import pickle
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import IO
from xml.parsers import expat

from anylipi.errors import InputError
from anylipi.files.limits import MAX_DOCUMENT_SIZE, TOO_LARGE, max_unpacked_size
from anylipi.files.workbooks.ods_cells import OFFICE, TABLE, ods_cell_text
from anylipi.files.workbooks.sheets import Sheet

CONTENT = "content.xml"

_STYLE = "urn:oasis:names:tc:opendocument:xmlns:style:1.0 "
_TEXT = "urn:oasis:names:tc:opendocument:xmlns:text:1.0 "
_DRAWING = "urn:oasis:names:tc:opendocument:xmlns:drawing:1.0 "
_SHEET, _ROW = TABLE + "table", TABLE + "table-row"
_CELLS = (TABLE + "table-cell", TABLE + "covered-table-cell")
_PARAGRAPHS = (_TEXT + "p", _TEXT + "h")
_SPACES = {_TEXT + "s": " ", _TEXT + "tab": "\t", _TEXT + "line-break": "\n"}
# Comments, pictures, old revisions and copies of linked tables hold text that no cell shows.
_UNSHOWN = (OFFICE + "annotation", _DRAWING, TABLE + "tracked-changes", TABLE + "dde-links")

# The approximate size of a row's markup. It is charged for each repeat, so that a million short
# rows count as large.
_ROW_SIZE = 32


@contextmanager
def ods_sheets(archive: zipfile.ZipFile) -> Iterator[list[Sheet]]:
    """Provide the visible sheets. If the XML is broken, raise after the earlier sheets are read."""
    with tempfile.TemporaryFile() as spool, archive.open(CONTENT) as xml:
        part = archive.getinfo(CONTENT)
        content = _Content(spool, max(part.file_size, max_unpacked_size(part.compress_size)))
        parser = expat.ParserCreate(namespace_separator=" ")
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = content.start, content.end
        parser.CharacterDataHandler = content.add_text
        parser.StartDoctypeDeclHandler = _refuse_doctype
        try:
            parser.ParseFile(xml)
        except (expat.ExpatError, zipfile.BadZipFile, zlib.error) as error:
            if not content.sheets:
                raise
            yield content.sheets
            last = content.sheets[-1].title
            raise ValueError(f"nothing can be read past sheet {last!r}: {error}") from error
        yield content.sheets


def _refuse_doctype(*_: object) -> None:
    raise ValueError("it declares a document type, whose entities could expand without limit")


class _Content:
    """Handles the XML parser's events, and writes rows to the spool.

    Each row is pickled as `(number, repeats, cells)`. A sheet ends with None or an error message.
    """

    def __init__(self, spool: IO[bytes], allowance: int) -> None:
        self.sheets: list[Sheet] = []
        self._spool, self._allowance = spool, allowance
        self._style, self._hidden_styles = "", set[str]()
        self._unshown_depth = 0
        self._reading = False
        self._number, self._repeats, self._size, self._gap = 1, 1, 0, 0
        self._cells: list[str] = []
        self._cell: dict[str, str] | None = None
        self._shown: list[str] = []
        self._in_paragraph = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self._unshown_depth or tag.startswith(_UNSHOWN) or (tag == _SHEET and self._reading):
            self._unshown_depth += 1
        elif tag in _CELLS:
            self._cell, self._shown = attributes, []
        elif tag in _PARAGRAPHS:
            self._in_paragraph = self._cell is not None
            self.add_text("\n" if self._shown else "")
        elif tag in _SPACES:
            count = _count(attributes, _TEXT + "c")
            self.add_text(_SPACES[tag] * count if self._fits(count - 1) else "")
        elif tag == _ROW:
            self._cells, self._size, self._gap = [], 0, 0
            self._repeats = _count(attributes, TABLE + "number-rows-repeated")
        elif tag == _SHEET and attributes.get(TABLE + "style-name") not in self._hidden_styles:
            rows = partial(_spooled_rows, self._spool, self._spool.tell())
            self.sheets.append(Sheet(attributes.get(TABLE + "name", ""), rows))
            self._reading, self._number, self._size = True, 1, 0
        elif tag == _STYLE + "style":
            self._style = attributes.get(_STYLE + "name", "")
        elif tag == _STYLE + "table-properties" and attributes.get(TABLE + "display") == "false":
            self._hidden_styles.add(self._style)

    def add_text(self, text: str) -> None:
        if self._in_paragraph and not self._unshown_depth and self._fits(len(text)):
            self._shown.append(text)

    def end(self, tag: str) -> None:
        if self._unshown_depth:
            self._unshown_depth -= 1
        elif tag in _PARAGRAPHS:
            self._in_paragraph = False
        elif tag in _CELLS and self._cell is not None:
            text = ods_cell_text(self._cell, "".join(self._shown))
            count = _count(self._cell, TABLE + "number-columns-repeated")
            self._cell = None
            # Empty cells are only counted, as a row ends with thousands of them.
            if not text:
                self._gap += count
            elif self._fits(self._gap + count + (count - 1) * len(text)):
                self._cells += [""] * self._gap + [text] * count
                self._gap = 0
        elif tag == _ROW:
            if self._cells and self._fits(_ROW_SIZE):
                self._allowance -= self._size * self._repeats
                pickle.dump((self._number, self._repeats, self._cells), self._spool)
            self._number += self._repeats
        elif tag == _SHEET:
            self._end_sheet(None)

    def _fits(self, size: int) -> bool:
        """Add `size` to the row's total. Past a limit, fail the sheet and return False."""
        self._size += size
        if self._size > MAX_DOCUMENT_SIZE:
            self._end_sheet(f"row {self._number} {TOO_LARGE}")
        elif self._size * self._repeats > self._allowance:
            self._end_sheet(f"row {self._number} is repeated past the limit of a workbook's size")
        return self._reading

    def _end_sheet(self, problem: str | None) -> None:
        if self._reading:
            pickle.dump(problem, self._spool)
            self._reading = False


def _count(attributes: dict[str, str], name: str) -> int:
    return max(1, int(attributes.get(name, 1)))


def _spooled_rows(spool: IO[bytes], position: int) -> Iterator[tuple[int, list[str]]]:
    end = spool.seek(0, io.SEEK_END)
    while position < end:
        spool.seek(position)
        item, position = pickle.load(spool), spool.tell()
        if item is None:
            return
        if isinstance(item, str):
            raise InputError(item)
        first, repeats, cells = item
        yield from ((number, list(cells)) for number in range(first, first + repeats))
