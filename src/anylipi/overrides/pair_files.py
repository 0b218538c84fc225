"""Reads and writes files of known pairs: a table of `word,other,match`, or Solr synonyms."""

import io
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from anylipi.errors import InputError
from anylipi.files import Place
from anylipi.files.formats import File, Format, require_valid_rows
from anylipi.files.records import Row
from anylipi.files.tables.headers import fold
from anylipi.files.tables.writing import unguard, write_rows
from anylipi.overrides.synonym_files import ARROW, read_synonyms, synonym_lines
from anylipi.search.known_pairs import KnownPairs, Pair, words_of
from anylipi.search.synonyms.table import Rule

# Written as a file's first line, in case its rules look like the rows of a table.
SOLR_MARK = "# Synonyms in Solr's format"
HEADER = ("word", "other", "match")
_VERDICTS = {
    **dict.fromkeys(["always", "alwaysmatch", "yes", "true", "1"], True),
    **dict.fromkeys(["never", "nevermatch", "no", "false", "0"], False),
}
_VERDICT_NAMES = ("match", "matches", "rule", "kind", "type", "relation")
_DELIMITER = re.compile("[,;\t|]")
_HEADER_WITHIN = 5


def read_known_pairs(path: str | Path) -> tuple[KnownPairs, list[Rule]]:
    """Read a table of pairs or a file of synonyms. The format is detected from the content."""
    file = File(path, None)
    if file.format not in (Format.DELIMITED, Format.TEXT) or _is_table(file):
        return _read_table(file), []
    known, rules = read_synonyms(file.lines())
    if not (rules or known.never or known.off):
        raise InputError(f"{file.name}: no line has synonyms, as in `lal mirch, red chilli`")
    return known, rules


def _is_table(file: File) -> bool:
    """Say whether a file is a table of pairs, and not Solr synonyms.

    The synonyms `ek, one, 1` look like a row, so half of the lines must look like rows. Solr's
    syntax counts for more than the file's extension.
    """
    lines = [line for line in file.head.splitlines() if line.strip()]
    rows = [[cell.strip('" ') for cell in _DELIMITER.split(line)] for line in lines]
    verdicts = sum(len(cells) > 2 and fold(cells[2]) in _VERDICTS for cells in rows)
    if lines[:1] == [SOLR_MARK] or any(ARROW in cell for cells in rows for cell in cells[:2]):
        return False
    if 2 * verdicts >= len(rows) or _has_header(rows):
        return True
    is_marked = any(", " in line or line.startswith("#") for line in lines)
    return file.format is Format.DELIMITED and not is_marked


def _has_header(rows: list[list[str]]) -> bool:
    """`khel, game, match` is a header only if half of the rows below have verdicts under it."""
    for number, cells in enumerate(rows[:_HEADER_WITHIN], 1):
        if _is_header(cells):
            names, below = list(map(fold, cells)), rows[number:]
            at = next(names.index(name) for name in _VERDICT_NAMES if name in names)
            verdicts = sum(len(row) > at and fold(row[at]) in _VERDICTS for row in below)
            if set(HEADER[:2]) <= set(names) or 2 * verdicts >= max(len(below), 1):
                return True
    return False


def _read_table(file: File) -> KnownPairs:
    """The header is optional, and other columns are ignored."""
    found: dict[frozenset[str], tuple[Place, Pair, bool]] = {}
    tables = [list(require_valid_rows(table)) for table in file.tables()]
    if not any(tables):
        raise InputError(
            f"{file.name}: the file is empty; expected {','.join(HEADER)}, or synonyms"
        )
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


def solr_lines(known: KnownPairs, rules: Sequence[Rule]) -> Iterator[str]:
    """Yield all that an index has stored, as the lines of a synonyms file."""
    return synonym_lines([*rules, *map(Rule, known.always)], known.never, known.off)


def known_pairs_text(known: KnownPairs, rules: Sequence[Rule] = ()) -> str:
    """Return pairs as `read_known_pairs` takes them: as a table, unless there are synonyms."""
    if rules or known.off:
        return "".join(f"{line}\n" for line in (SOLR_MARK, *solr_lines(known, rules)))
    rows = [(*pair, "always") for pair in known.always] + [(*pair, "never") for pair in known.never]
    write_rows(out := io.StringIO(), [HEADER, *rows])
    return out.getvalue()


def _entries(rows: list[Row]) -> Iterator[tuple[Place, Pair, bool]]:
    header = next((row for row in rows if _is_header(row.cells)), None)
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
            raise InputError(
                f"{place}: expected two words and always or never, found {given} in the third "
                "column. If each line is a group of synonyms, save them as a .txt file"
            )
        yield place, (unguard(cells[first]), unguard(cells[second])), _VERDICTS[fold(cells[third])]


def _is_header(cells: list[str]) -> bool:
    names = [fold(cell) for cell in cells if cell]
    is_named = any(name in _VERDICT_NAMES for name in names)
    return len(names) > 2 and is_named and not any(name in _VERDICTS for name in names)
