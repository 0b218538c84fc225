"""Looks up abbreviations and titles in `short_forms.tsv`: Md for Mohammad, Stn for station."""

from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from anylipi.analyzer import keys_of, repair
from anylipi.analyzer.tables import read_table

WORD, TITLE, RANK = "word", "title", "rank"


class Forms(NamedTuple):
    """A row of the table, with its words repaired. `short` includes the `doubtful` ones."""

    role: str
    full: tuple[str, ...]
    short: tuple[str, ...]
    doubtful: tuple[str, ...]


def shortened_to(word: str) -> list[Forms]:
    """Return the entries that list a repaired word as a short form."""
    return _by_short_form().get(word, [])


@lru_cache(maxsize=1 << 16)
def written_out_as(word: str) -> list[Forms]:
    """Return the entries that list a repaired word as a full form, in any script."""
    return _by_full_form().get(word) or _by_full_form().get(table_key(word), [])


def entries_of(word: str) -> list[Forms]:
    """Return the entries that list a repaired word as a short form, or else as a full form."""
    return shortened_to(word) or written_out_as(word)


@cache
def _entries() -> list[Forms]:
    entries = []
    for row in read_table("short_forms", Path(__file__).parent):
        full, short, doubtful = (
            tuple(map(repair, row[name].split())) for name in Forms._fields[1:]
        )
        entries.append(Forms(row["role"], full, short + doubtful, doubtful))
    return entries


@cache
def _by_short_form() -> dict[str, list[Forms]]:
    found: dict[str, list[Forms]] = {}
    for entry in _entries():
        for word in entry.short:
            found.setdefault(word, []).append(entry)
    return found


@cache
def _by_full_form() -> dict[str, list[Forms]]:
    return {
        name: [each]
        for each in _entries()
        for word in each.full
        for name in (word, table_key(word))
    }


def table_key(word: str) -> str:
    """Return the key for looking a word up in a name table.

    An Indic word uses its fine key, so that one row covers all scripts. A Latin word must match
    exactly, or `rod` would be taken for `road`.
    """
    return word if word.isascii() else "/" + keys_of([word], "fine")[0][0]
