"""Known pairs as a table kept by hand: `word,other,match`, where match is always or never."""

import io
from collections.abc import Iterator
from pathlib import Path

from anylipi.errors import InputError
from anylipi.files import Place
from anylipi.files.formats import File, checked_rows
from anylipi.files.headers import fold
from anylipi.files.records import Row
from anylipi.files.spreadsheets import unguard, write_rows
from anylipi.search.known_pairs import KnownPairs, Pair, words_of

HEADER = ("word", "other", "match")
_VERDICTS = {
    **dict.fromkeys(["always", "alwaysmatch", "yes", "true", "1"], True),
    **dict.fromkeys(["never", "nevermatch", "no", "false", "0"], False),
}
_VERDICT_NAMES = ("match", "matches", "rule", "kind", "type", "relation")


def read_known_pairs(path: str | Path) -> KnownPairs:
    """Read a table of pairs. Its header may be left out, and further columns are notes."""
    file = File(path, None)
    found: dict[frozenset[str], tuple[Place, Pair, bool]] = {}
    tables = [list(checked_rows(table)) for table in file.tables()]
    if not any(tables):
        raise InputError(f"{file.name}: the file is empty; expected {','.join(HEADER)}")
    for place, pair, matches in (entry for rows in tables for entry in _entries(rows)):
        try:
            words = frozenset(words_of(pair))
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
        first, _, verdict = found.setdefault(words, (place, pair, matches))
        if verdict != matches:
            raise InputError(f"{place}: {first} says the opposite of this pair; keep one")
    return KnownPairs(
        always=tuple(pair for _, pair, matches in found.values() if matches),
        never=tuple(pair for _, pair, matches in found.values() if not matches),
    )


def known_pairs_text(known: KnownPairs) -> str:
    """Return pairs as `read_known_pairs` takes them."""
    rows = [(*pair, "always") for pair in known.always] + [(*pair, "never") for pair in known.never]
    write_rows(out := io.StringIO(), [HEADER, *rows])
    return out.getvalue()


def _entries(rows: list[Row]) -> Iterator[tuple[Place, Pair, bool]]:
    header = next(filter(_is_header, rows), None)
    first, second, third = 0, 1, 2
    if header:
        names = [fold(cell) for cell in header.cells]
        third = next(names.index(name) for name in _VERDICT_NAMES if name in names)
        named = [names.index(name) for name in HEADER[:2] if name in names]
        others = [column for column, name in enumerate(names) if name and column != third]
        first, second = named if len(named) == 2 else others[:2]
        rows = [row for row in rows[rows.index(header) :] if row.cells != header.cells]
    for place, cells in rows:
        cells = cells + [""] * (max(first, second, third) + 1)
        if fold(cells[third]) not in _VERDICTS:
            given = repr(cells[third]) if cells[third] else "nothing"
            raise InputError(f"{place}: expected two words and always or never, found {given}")
        yield place, (unguard(cells[first]), unguard(cells[second])), _VERDICTS[fold(cells[third])]


def _is_header(row: Row) -> bool:
    names = [fold(cell) for cell in row.cells if cell]
    is_named = any(name in _VERDICT_NAMES for name in names)
    return len(names) > 2 and is_named and not any(name in _VERDICTS for name in names)
