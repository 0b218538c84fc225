"""Finds a table's header row, and converts the rows below it to records."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence

from anylipi.errors import InputError
from anylipi.files.limits import MAX_DOCUMENT_SIZE, TOO_LARGE
from anylipi.files.records import Place, Record, Rejected, Row
from anylipi.files.tables.columns import column_names
from anylipi.files.tables.columns import fold as fold
from anylipi.files.tables.header_signs import check_header
from anylipi.files.text.damage import find_text_damage, may_be_damaged, record_of, writable
from anylipi.files.text.streams import peek

# How many non-empty rows are searched for the header.
_HEADER_SEARCH_ROWS = 30
# Column names that identify a header, in addition to those that the caller expects.
_USUAL_NAMES = frozenset({"id", "title", "text", "name", "body", "content", "description"})
# A longer cell is probably data. A questionnaire's column names can be longer, so a row that spans
# the table and has a known name is not held to this.
_MAX_NAME_LENGTH = 60
_NUMBER = re.compile(r"[-+]?[\d.,/: -]*\d")
_DIGITS = re.compile(r"\d+")


def look_ahead(table: Iterator[Row | Rejected]) -> tuple[list[Row], Iterator[Row | Rejected]]:
    """Return the first rows, to search for a header, and an iterator over the whole table."""

    def weight(item: Row | Rejected) -> int:
        """Count a huge row as several, so that the rows held total about one document's limit."""
        size = sum(map(len, item.cells)) if isinstance(item, Row) else len(item.raw)
        return 1 + size * _HEADER_SEARCH_ROWS // MAX_DOCUMENT_SIZE

    head, table = peek(table, _HEADER_SEARCH_ROWS, weight)
    return [item for item in head if isinstance(item, Row) and any(item.cells)], table


def find_named_header(rows: Sequence[Row], expect: Collection[str]) -> Row | None:
    """Return the row with the most known column names, or None if no row qualifies.

    A row qualifies if it is wider than all the rows above it, which are then titles, or if it has
    several known names.
    """
    known = _USUAL_NAMES | {fold(name) for name in expect}
    width = usual_width(rows)
    best, most, widest = None, 0, 0
    for row in rows:
        count = len(known.intersection(map(fold, row.cells)))
        # One known word may be a note ("Title: ...") or data (the language code "id").
        spans = _filled(row) > widest and (_width(row) >= width or count == _filled(row))
        if count > most and (spans or (count > 1 and looks_like_names(row))):
            best, most = row, count
        widest = max(widest, _filled(row))
    return best


def looks_like_names(row: Row) -> bool:
    """Return whether a row could be a header: its cells are short, and the first is no number."""
    first = next(filter(None, row.cells))
    return not _NUMBER.fullmatch(first) and max(map(len, row.cells)) <= _MAX_NAME_LENGTH


def usual_width(rows: Sequence[Row]) -> int:
    """Return the most common row width, not counting empty cells at the end of a row."""
    counts = Counter(map(_width, rows))
    return max(counts, key=lambda width: (counts[width], width), default=0)


def table_records(
    table: Iterator[Row | Rejected], expect: Collection[str]
) -> Iterator[Record | Rejected]:
    """Find a table's header, and yield each row below it as a record of text values."""
    rows, table = look_ahead(table)
    if not rows:
        yield from (item for item in table if isinstance(item, Rejected))
        return
    header = find_named_header(rows, expect) or _guess_header(rows)
    names = _column_names(header, expect)
    for item in table:
        if isinstance(item, Rejected):
            yield item
        # Concatenated files and printed reports repeat the header.
        elif item.place.line > header.place.line and item.cells != header.cells:
            yield _record(item.place, names, item.cells)


def _guess_header(rows: Sequence[Row]) -> Row:
    """Return the first row that spans the table, skipping narrower titles and notes above it."""
    width = usual_width(rows)
    # A row with one filled cell is a title, except in a table of one or two columns: pandas writes
    # the header `,text` for one column and its unnamed index.
    wide = [row for row in rows if _filled(row) > 1 or width <= _width(row) <= 2] or rows
    spanning = next((row for row in wide if _width(row) >= width), wide[0])
    for row in (spanning, wide[0]):
        if looks_like_names(row) and not _starts_a_series(row, rows):
            check_header(row, rows[rows.index(row) + 1 :])
            return row
    raise InputError(
        f"{wide[0].place}: the table seems to start with data; "
        "add a header row that names the columns, such as id and text"
    )


def _starts_a_series(row: Row, rows: Sequence[Row]) -> bool:
    """Return whether a row's first cell and the one below it are ids such as doc1 and doc2."""
    shapes = [_DIGITS.sub("0", it.cells[0]) for it in rows[rows.index(row) :][:2]]
    return len(shapes) == 2 and "0" in shapes[0] and shapes[0] == shapes[1]


def _column_names(header: Row, expect: Collection[str]) -> list[str]:
    if damage := find_text_damage("\t".join(header.cells)):
        raise InputError(f"{header.place}: the header {damage}")
    return column_names([" ".join(cell.split()) for cell in header.cells], expect, header.place)


def _record(place: Place, names: list[str], cells: list[str]) -> Record | Rejected:
    data = dict(zip(names, cells + [""] * (len(names) - len(cells)), strict=False))
    reason = None
    if "" in data or len(cells) > len(names):
        data.pop("", None)
        for column, cell in enumerate(cells):
            if cell and (column >= len(names) or not names[column]):
                name = f"column_{column + 1}"
                while name in data:
                    name += "_"
                data[name] = cell
        if any(cells[len(names) :]):
            reason = (
                f"the row has {len(cells)} cells but the header has {len(names)}; "
                "put quotes around a cell that holds the delimiter"
            )
    text = "".join(cells)
    if len(text) > MAX_DOCUMENT_SIZE:
        reason = f"the row {TOO_LARGE}"
    if not reason and not may_be_damaged(text):
        return Record(place, data)
    raw = {name: writable(cell) for name, cell in data.items()}
    return Rejected(place, reason, raw) if reason else record_of(place, data, raw)


def _filled(row: Row) -> int:
    return sum(map(bool, row.cells))


def _width(row: Row) -> int:
    return max(column for column, cell in enumerate(row.cells, 1) if cell)
