"""Detects a file's format, and reads it as lines, rows or records."""

import re
from collections.abc import Collection, Iterator
from enum import Enum, auto
from pathlib import Path

from anylipi.errors import InputError
from anylipi.files.json.objects import read_json
from anylipi.files.layouts import find_delimiter, starts_as_json
from anylipi.files.limits import MAX_DOCUMENT_SIZE, TOO_LARGE
from anylipi.files.notices import Failures
from anylipi.files.records import Place, Record, Rejected, Row, refuse_rejected
from anylipi.files.tables.delimited import TAB, read_delimited
from anylipi.files.tables.headers import table_records
from anylipi.files.tables.parquet import read_parquet
from anylipi.files.text.damage import find_damage, find_text_damage
from anylipi.files.text.decoding import decode_chunks, split_lines
from anylipi.files.text.streams import CHUNK_SIZE, name_of, peek, read_chunks, seekable
from anylipi.files.workbooks.reader import read_sheets
from anylipi.files.workbooks.xls import COMPOUND_MAGIC


class Format(Enum):
    JSON = auto()
    DELIMITED = auto()
    WORKBOOK = auto()
    PARQUET = auto()
    TEXT = auto()  # Prose, or a table without a table's suffix.


SUFFIXES = {
    **dict.fromkeys([".json", ".jsonl", ".ndjson"], Format.JSON),
    **dict.fromkeys([".csv", ".tsv", ".tab"], Format.DELIMITED),
    **dict.fromkeys([".xlsx", ".xlsm", ".xls", ".ods"], Format.WORKBOOK),
    **dict.fromkeys([".parquet"], Format.PARQUET),
    **dict.fromkeys([".txt", ".text", ".md"], Format.TEXT),
}
_MAGIC = {
    b"PK\x03\x04": Format.WORKBOOK,
    COMPOUND_MAGIC: Format.WORKBOOK,
    b"PAR1\x15": Format.PARQUET,
}
_UNSUPPORTED_MAGIC = {
    b"%PDF-": "a PDF; only `index` reads those, from a file whose name ends in .pdf",
    b"{\\rtf": "rich text; save it as plain text",
    b"BZh91AY": "packed with bzip2; unpack it, or use gzip",
    b"\xfd7zXZ": "packed with xz; unpack it, or use gzip",
    b"\x28\xb5\x2f\xfd": "packed with Zstandard; unpack it, or use gzip",
}
_MARKUP = re.compile(r"\s*<[a-z!?]|MIME-Version:", re.IGNORECASE)


def read_lines(path: str | Path, *, encoding: str | None = None) -> Iterator[tuple[Place, str]]:
    """Yield `(place, line)` for every line of a text file, as soon as the line arrives.

    `path` is a file, or "-" for standard input. `encoding` names a code page that cannot be
    detected. Line ends are removed, and empty lines are included. A damaged or oversized line
    raises `InputError`.
    """
    name = name_of(path)
    found, chunks = _binary_format(read_chunks(path), name)
    if found:
        raise InputError(
            f"{name}: this is a table or Office file, but plain lines are needed; save it as text"
        )
    yield from _checked_lines(decode_chunks(chunks, name, encoding), name)


def _checked_lines(text: Iterator[str], name: str) -> Iterator[tuple[Place, str]]:
    for number, line in enumerate(split_lines(text), 1):
        if problem := TOO_LARGE if len(line) > MAX_DOCUMENT_SIZE else find_text_damage(line):
            raise InputError(f"{name}:{number}: the line {problem}")
        yield Place(name, number), line


def read_rows(
    path: str | Path, *, encoding: str | None = None
) -> Iterator[tuple[Place, list[str]]]:
    """Yield `(place, cells)` for each non-empty row of a table, with every cell as text.

    `path` is a file, or "-" for standard input. `encoding` names a code page that cannot be
    detected. A header is yielded like any other row; for JSON and Parquet, the first row holds the
    first record's field names. A malformed or damaged row raises `InputError`.
    """
    for table in File(path, encoding).tables():
        yield from require_valid_rows(table)


def require_valid_rows(table: Iterator[Row | Rejected]) -> Iterator[Row]:
    """Yield a table's rows, and raise InputError at the first malformed or damaged one."""
    for row in refuse_rejected(table):
        if damage := find_damage(row.cells):
            raise InputError(f"{row.place}: {damage}")
        yield row


def suffix_of(path: str | Path) -> str:
    """Return a file's suffix in lower case, ignoring `.gz`: `a.CSV.gz` gives `.csv`."""
    return Path(Path(path).name.lower().removesuffix(".gz")).suffix


class File:
    """An open input file, with its format detected from its content or else from its suffix.

    It can be read only once. `head` holds the start of its text, which can be inspected first.
    """

    def __init__(self, path: str | Path, encoding: str | None, keep_empty: bool = False) -> None:
        self.name = name_of(path)
        self._path, self._keep_empty = path, keep_empty
        found, self._bytes = _binary_format(read_chunks(path), self.name)
        self.head = ""
        self.text: Iterator[str] = iter(())
        if found is None:
            head, self.text = peek(decode_chunks(self._bytes, self.name, encoding), CHUNK_SIZE, len)
            self.head = "".join(head)
            found = Format.JSON if starts_as_json(self.head) else SUFFIXES.get(suffix_of(path))
            if found is Format.WORKBOOK and _MARKUP.match(self.head):
                raise InputError(
                    f"{self.name}: this is a web page or XML under a workbook's name; "
                    "open it in a spreadsheet program, and save it as .xlsx or CSV"
                )
            if found in (Format.WORKBOOK, Format.PARQUET):
                found = None  # Web sites serve CSV under such names.
        self.format = found or Format.TEXT

    def lines(self) -> Iterator[tuple[Place, str]]:
        """Yield every line of a text file, as `read_lines` does."""
        return _checked_lines(self.text, self.name)

    def delimiter(self) -> str:
        """Detect the delimiter. The fallback is a comma for `.csv`, and otherwise a tab."""
        return find_delimiter(self.head, "," if suffix_of(self._path) == ".csv" else TAB)

    def tables(self, delimiter: str | None = None) -> Iterator[Iterator[Row | Rejected]]:
        """Yield the rows of each table: a workbook may have several, any other file has one."""
        if self.format is Format.WORKBOOK:
            with seekable(self._path, self._bytes) as stream:
                yield from read_sheets(stream, self.name)
        elif self.format in (Format.JSON, Format.PARQUET):
            yield _as_rows(refuse_rejected(self.records(())))
        else:
            delimiter = delimiter or self.delimiter()
            yield read_delimited(split_lines(self.text), self.name, delimiter, self._keep_empty)

    def records(self, expect: Collection[str]) -> Iterator[Record | Rejected]:
        """Yield the file's JSON objects, or its table rows keyed by column name."""
        if self.format is Format.PARQUET:
            return self._parquet_records(expect)
        if self.format is not Format.JSON:
            return self._records_of_tables(expect)
        return read_json(self.text, self.head, self.name)

    def _records_of_tables(self, expect: Collection[str]) -> Iterator[Record | Rejected]:
        """Read every sheet, then raise one error that names each sheet that failed."""
        with Failures() as failures, failures.collecting():
            for table in self.tables():
                with failures.collecting():
                    yield from table_records(table, expect)

    def _parquet_records(self, expect: Collection[str]) -> Iterator[Record | Rejected]:
        with seekable(self._path, self._bytes) as stream:
            yield from read_parquet(stream, self.name, expect)


def _binary_format(chunks: Iterator[bytes], name: str) -> tuple[Format | None, Iterator[bytes]]:
    head, chunks = peek(chunks, 1)
    start = b"".join(head)
    for magic, advice in _UNSUPPORTED_MAGIC.items():
        if start.startswith(magic):
            raise InputError(f"{name}: this is {advice}")
    return next((found for magic, found in _MAGIC.items() if start.startswith(magic)), None), chunks


def _as_rows(records: Iterator[Record]) -> Iterator[Row | Rejected]:
    """Convert records to rows, starting with a header of the first record's field names."""
    names: list[str] = []
    for place, data in records:
        if data and not names:
            names = list(data)
            yield Row(place, names)
        cells = ["" if data.get(name) is None else str(data[name]).strip() for name in names]
        if any(cells):
            yield Row(place, cells)
