"""Parses ratings in rows: a CSV or workbook, BEIR's qrels and TREC's."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from anylipi.errors import InputError
from anylipi.files.formats import File, require_valid_rows
from anylipi.files.records import Row
from anylipi.files.tables.headers import look_ahead
from anylipi.files.tables.writing import unguard
from anylipi.files.text.decoding import split_lines
from anylipi.relevance.formats.entries import RATING, Entry, entry_of, log_advice, name_parts

_TREC_LINE = re.compile(r"\s*[^\s,;]+([ \t])\s*(Q?0|\d[\d.]*)(\1\s*\S+){2}(?P<run>(\s+\S+){2})?\s*")


class JudgmentColumns(NamedTuple):
    """The column of each part of an entry. `header` is None if the table has no header."""

    header: Row | None
    positions: dict[str, int]

    def entry(self, row: Row) -> Entry:
        """Read a row below the header."""
        width = len(self.header.cells) if self.header else len(self.positions)
        if any(row.cells[width:]):
            raise InputError(
                f"{row.place}: the row has {len(row.cells)} cells, not {width}; "
                "put quotes around a query that holds the delimiter"
            )
        cells = row.cells + [""] * width
        # A table of ids alone is BEIR's, whose cells are never escaped against formulas.
        read = unguard if "text" in self.positions else str
        parts = {part: read(cells[column]) for part, column in self.positions.items()}
        return entry_of(str(row.place), parts)

    def is_data(self, row: Row) -> bool:
        """Tell a row of data from a title, and from a header, which concatenated files repeat."""
        header = self.header
        return not header or (row.place.line > header.place.line and row.cells != header.cells)


def table_entries(file: File) -> Iterator[Entry]:
    """Yield a file's entries, and stop with an error at the first that is malformed."""
    if is_trec(file):
        yield from _from_trec(file)
        return
    for table in file.tables():
        head, table = look_ahead(table)
        columns = find_columns(head)
        yield from map(columns.entry, filter(columns.is_data, require_valid_rows(table)))


def is_trec(file: File) -> bool:
    """Say whether the file starts as TREC's judgments do."""
    found = _TREC_LINE.fullmatch(file.head.lstrip().partition("\n")[0])
    if found and found["run"] and found[2] == "Q0":
        raise InputError(f"{file.name}:1: this is a TREC run, which ranks documents but rates none")
    return bool(found and not found["run"] and RATING.fullmatch(found[3].strip()))


def find_columns(rows: Sequence[Row]) -> JudgmentColumns:
    """Find the header among a table's first rows. With none, it is `query,docid,rating`."""
    for row in rows:
        positions = name_parts(row.cells)
        if len(positions) < 2 or any(map(RATING.fullmatch, row.cells)):
            continue
        if "text" not in positions and "id" not in positions:
            missing = "query"
        elif not (missing := next((p for p in ("document", "rating") if p not in positions), "")):
            return JudgmentColumns(row, positions)
        raise InputError(
            f"{row.place}: the header has no column for the {missing}; "
            f"name the columns query, docid and rating{log_advice(row.cells)}"
        )
    if rows and not (len(rows[0].cells) > 2 and RATING.fullmatch(rows[0].cells[2])):
        raise InputError(f"{rows[0].place}: expected the header query,docid,rating")
    return JudgmentColumns(None, {"text": 0, "document": 1, "rating": 2})


def _from_trec(file: File) -> Iterator[Entry]:
    for number, line in enumerate(split_lines(file.text), 1):
        place, cells = f"{file.name}:{number}", line.split()
        if len(cells) == 4:
            yield entry_of(place, {"id": cells[0], "document": cells[2], "rating": cells[3]})
        elif cells:
            raise InputError(
                f"{place}: TREC's judgments have four columns (query 0 document rating), "
                f"and this line has {len(cells)}"
            )
