"""The grammatical words of Hindi and Urdu, whose spellings custom has fixed."""

from functools import cache
from pathlib import Path

from anylipi.analyzer import Language, repair
from anylipi.analyzer.tables import read_table

_LATIN = "latin"
_LANGUAGES = ("hin", "urd")


def customary(word: str, to: Language | None, source: str | None) -> str | None:
    """Return a repaired word in a language, or with None in Latin, if it is one of these."""
    if source not in (None, *_LANGUAGES):
        return None
    return _rows().get(word, {}).get(to.code if to else _LATIN)


def spellings_of(word: str) -> list[str]:
    """Return all the customary spellings of a repaired word, if it is one of these."""
    return [each for row in _spellings() if word in row for each in row]


def every_spelling() -> list[str]:
    """Return every one of these words, repaired, in every spelling."""
    return list(_rows())


@cache
def _spellings() -> list[tuple[str, ...]]:
    return list(map(_spellings_in, _table()))


def _spellings_in(row: dict[str, str]) -> tuple[str, ...]:
    return (*row[_LATIN].split(), *(repair(row[code]) for code in _LANGUAGES))


def _table() -> list[dict[str, str]]:
    return read_table("grammar_words", Path(__file__).parent)


@cache
def _rows() -> dict[str, dict[str, str]]:
    rows: dict[str, dict[str, str]] = {}
    for row in _table():
        for word in (spellings := _spellings_in(row)):
            rows.setdefault(word, row | {_LATIN: spellings[0]})
    return rows
