"""Looks up the function words of Hindi and Urdu, which have conventional spellings: में is mein."""

from functools import cache
from pathlib import Path

from anylipi.analyzer import Language, repair
from anylipi.analyzer.tables import read_table

_LATIN = "latin"
_LANGUAGES = ("hin", "urd")


def customary(word: str, to: Language | None, source: str | None) -> str | None:
    """Return a function word's conventional form in the language `to`, or in Latin for None.

    Return None if the repaired word is not in the table, if `to` has no column there, or if
    `source` is a language other than Hindi or Urdu.
    """
    if source not in (None, *_LANGUAGES):
        return None
    return _rows().get(word, {}).get(to.code if to else _LATIN)


def spellings_of(word: str) -> list[str]:
    """Return the Latin, Hindi and Urdu spellings of a repaired function word, or `[]`."""
    return [each for row in _spellings() if word in row for each in row]


def every_spelling() -> list[str]:
    """Return every spelling in the table, repaired."""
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
