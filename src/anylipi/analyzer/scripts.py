"""Lists the supported scripts and languages, and finds the script of a word."""

import unicodedata
from typing import NamedTuple

import regex

from anylipi.analyzer.tables import read_table
from anylipi.errors import InputError

LATIN = "Latin"
COMMON = "Common"
# Unicode counts these as symbols. They are Sindhi's words for "in" and "and".
SINDHI_SIGNS = "۾۽"
SCRIPTS = {row["script"]: row for row in read_table("scripts")}
INDIC_SCRIPTS = frozenset(SCRIPTS) - {LATIN}

_KNOWN = regex.compile("|".join(rf"(?P<{name}>\p{{{name}}})" for name in [*SCRIPTS, "Han"]))


class Language(NamedTuple):
    """A row of `languages.tsv`. `code` is the ISO 639-3 code, and `speakers` is in millions.

    `writes` is a `str.translate` table from the script's usual letters to this language's own, such
    as র to ৰ for Assamese.
    """

    code: str
    name: str
    script: str
    writes: dict[int, str]
    speakers: float = 0


LANGUAGES: dict[str, Language] = {}
_BY_ALIAS: dict[str, Language] = {}
for _row in read_table("languages"):
    _writes = {ord(pair[0]): pair[2] for pair in _row["writes"].split()}
    _language = LANGUAGES[_row["code"]] = Language(
        _row["code"], _row["name"], _row["script"], _writes, float(_row["speakers"])
    )
    for _alias in (_row["code"], _row["name"].lower(), *_row["aliases"].split()):
        _BY_ALIAS[_alias] = _language


def find_language(code: str) -> Language:
    """Return the language with this two- or three-letter code, or this English name."""
    try:
        return _BY_ALIAS[code.strip().lower()]
    except KeyError:
        raise InputError(f"unknown language {code!r}; use one of {', '.join(LANGUAGES)}") from None


def languages_in(script: str) -> list[Language]:
    """Return the languages that are written in a script, the most widely spoken first."""
    found = (language for language in LANGUAGES.values() if language.script == script)
    return sorted(found, key=lambda language: -language.speakers)


def script_of(word: str) -> str:
    """Return the Unicode name of a word's script; numbers and symbols are "Common"."""
    return _SCRIPT_OF[word[:1]]


class _Scripts(dict[str, str]):
    def __missing__(self, character: str) -> str:
        return self.setdefault(character, _script_of_character(character))


_SCRIPT_OF = _Scripts({"": COMMON})


def _script_of_character(character: str) -> str:
    if unicodedata.category(character)[0] not in "LM" and character not in SINDHI_SIGNS:
        return COMMON
    if known := _KNOWN.match(character):
        return str(known.lastgroup)
    return unicodedata.name(character, COMMON).split()[0].title()
