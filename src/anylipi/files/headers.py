"""Finding a table's header, and turning its rows into records."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence

from anylipi.errors import InputError
from anylipi.files.columns import column_names
from anylipi.files.columns import fold as fold
from anylipi.files.damage import find_text_damage, may_be_damaged, record_of, writable
from anylipi.files.limits import MAX_DOCUMENT_SIZE, TOO_LARGE
from anylipi.files.records import Place, Record, Rejected, Row
from anylipi.files.streams import peek

# How far down a header is looked for, in rows that are not empty.
_SEARCHED_ROWS = 30
# Names that mark a header whatever the caller expects.
_USUAL_NAMES = frozenset({"id", "title", "text", "name", "body", "content", "description"})
# Longer cells are sentences. A survey's questions can be too, so this only decides doubtful cases.
_MAX_NAME_LENGTH = 60
_NUMBER = re.compile(r"[-+]?[\d.,/: -]*\d")
_DIGITS = re.compile(r"\d+")


def look_ahead(table: Iterator[Row | Rejected]) -> tuple[list[Row], Iterator[Row | Rejected]]:
    """Return the rows among which a header may be, and the whole table."""

    def weight(item: Row | Rejected) -> int:
        """A huge row counts as several, so that together they stay about one document's size."""
        size = sum(map(len, item.cells)) if isinstance(item, Row) else len(item.raw)
        return 1 + size * _SEARCHED_ROWS // MAX_DOCUMENT_SIZE

    head, table = peek(table, _SEARCHED_ROWS, weight)
    return [item for item in head if isinstance(item, Row) and any(item.cells)], table


def find_named_header(rows: Sequence[Row], expect: Collection[str]) -> Row | None:
    """The row with the most known names, if what stands above it can be a title."""
    known = _USUAL_NAMES | {fold(name) for name in expect}
    width = usual_width(rows)
    best, most, widest = None, 0, 0
    for row in rows:
        count = len(known.intersection(map(fold, row.cells)))
        # One known word may be a note ("Title: ...") or data (the language code "id").
        spans = _filled(row) > widest and (_reach(row) >= width or count == _filled(row))
        if count > most and (spans or (count > 1 and looks_like_names(row))):
            best, most = row, count
        widest = max(widest, _filled(row))
    return best


def looks_like_names(row: Row) -> bool:
    """Whether the cells could be column names: they are short, and do not start with a number."""
    first = next(filter(None, row.cells))
    return not _NUMBER.fullmatch(first) and max(map(len, row.cells)) <= _MAX_NAME_LENGTH


def usual_width(rows: Sequence[Row]) -> int:
    """How far to the right most rows reach."""
    counts = Counter(map(_reach, rows))
    return max(counts, key=lambda width: (counts[width], width), default=0)


def table_records(
    table: Iterator[Row | Rejected], expect: Collection[str]
) -> Iterator[Record | Rejected]:
    """Yield the rows below the header under its names. Every value is text."""
    rows, table = look_ahead(table)
    if not rows:
        yield from (item for item in table if isinstance(item, Rejected))
        return
    header = find_named_header(rows, expect) or _guess_header(rows)
    names = _column_names(header, expect)
    for item in table:
        if isinstance(item, Rejected):
            yield item
        # Joined files and printed reports repeat the header.
        elif item.place.line > header.place.line and item.cells != header.cells:
            yield _record(item.place, names, item.cells)


def _guess_header(rows: Sequence[Row]) -> Row:
    """The first row that spans the table. Titles and notes above it are narrower."""
    width = usual_width(rows)
    # A title fills one cell, but so does the header of one column beside pandas' unnamed index.
    wide = [row for row in rows if _filled(row) > 1 or width <= _reach(row) <= 2] or rows
    spanning = next((row for row in wide if _reach(row) >= width), wide[0])
    for row in (spanning, wide[0]):
        if looks_like_names(row) and not _starts_a_series(row, rows):
            return row
    raise InputError(
        f"{wide[0].place}: the table seems to start with data; "
        "add a header row that names the columns, such as id and text"
    )


def _starts_a_series(row: Row, rows: Sequence[Row]) -> bool:
    """Whether the first cell is an id like the one below it, as doc1 is like doc2."""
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


def _reach(row: Row) -> int:
    return max(column for column, cell in enumerate(row.cells, 1) if cell)
