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


@cache
def _rows() -> dict[str, dict[str, str]]:
    rows: dict[str, dict[str, str]] = {}
    for row in read_table("grammar_words", Path(__file__).parent):
        spellings = row[_LATIN].split()
        for word in (*spellings, *(repair(row[code]) for code in _LANGUAGES)):
            rows.setdefault(word, row | {_LATIN: spellings[0]})
    return rows
