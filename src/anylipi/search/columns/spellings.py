"""Treats as one value the spellings that look the same, or differ only in case.

`fold` groups a facet's values, and `clauses_for` finds the documents of a group. The fields hold
each text as it was written, so this works on any index, with no analyzer.
"""

import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache

from anylipi.search.dsl import Clause

# Joiners, direction marks, the soft hyphen and the byte-order mark.
_INVISIBLE = "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"
_SPACES = " \t\r\n\u00a0"
_PLAIN = str.maketrans(_SPACES, " " * len(_SPACES), _INVISIBLE)
_JOINERS = "[\u00ad\u200b-\u200f\u2060\ufeff]*"
_MARGIN = f"[{_SPACES}{_JOINERS[1:]}"
# A cluster's default `index.max_regex_length`, in UTF-16 units.
_LONGEST_REGEXP = 1000
# No pattern for a text this short reaches that limit, so a facet need not build it to know.
_ALWAYS_FITS = 30
# Each regular expression is a clause to compile, so a longer list gets only the usual spellings.
_MOST_REGEXPS = 50


def fold(text: str) -> str:
    """Return the key that all spellings of a value share. A long text is its own key."""
    key = _key(text)
    has_pattern = any(map(str.isalpha, key)) if len(key) <= _ALWAYS_FITS else _regexp(key)
    return key if has_pattern else text


def clauses_for(field: str, values: Sequence[str]) -> list[Clause]:
    """Return clauses of which one matches each spelling of the values."""
    if len(values) > _MOST_REGEXPS:
        cased = (f(_key(value)) for value in values for f in (str.lower, str.upper, str.title))
        usual = (unicodedata.normalize(form, each) for each in cased for form in ("NFC", "NFD"))
        return [{"terms": {field: list(dict.fromkeys([*values, *usual]))}}]
    patterns = dict.fromkeys(filter(None, (_regexp(_key(value)) for value in values)))
    regexps = ({"regexp": {field: {"value": each, "flags": "NONE"}}} for each in patterns)
    return [{"terms": {field: list(values)}}, *regexps]


def _key(text: str) -> str:
    return " ".join(filter(None, "".join(map(_folded, text)).split(" ")))


@lru_cache(4096)
def _folded(character: str) -> str:
    """Decompose a character, and lower its case unless that cannot be undone.

    NFD of a whole text would also reorder its marks, which no pattern could follow.
    """
    pieces = unicodedata.normalize("NFD", character.translate(_PLAIN))
    return "".join(each.lower() if each.lower().upper() == each else each for each in pieces)


def _regexp(key: str) -> str | None:
    """Return a pattern for the texts with this key, or None if it is too long or has no letter."""
    if not any(map(str.isalpha, key)):
        return None
    parts, at = [], 0
    while at < len(key):
        size = next((n for n in (3, 2) if key[at : at + n] in _compositions()), 1)
        parts.append(_alternatives(_compositions().get(key[at : at + size], key[at])))
        at += size
    pattern = _MARGIN + _JOINERS.join(parts) + _MARGIN
    return pattern if len(pattern.encode("utf-16-le", "replace")) <= 2 * _LONGEST_REGEXP else None


@lru_cache(4096)
def _alternatives(character: str) -> str:
    """Return a pattern for a character in either case, whole or as a letter and its marks."""
    if character == " ":
        return f"[{_SPACES}]{_MARGIN}"
    upper = character.upper()
    whole = character if character.isalnum() or not character.isascii() else f"\\{character}"
    if upper != character and upper.lower() == character:
        whole = f"[{character}{upper}]"
    pieces = _pieces(character)
    return f"({whole}|{_JOINERS.join(map(_alternatives, pieces))})" if pieces else whole


def _pieces(character: str) -> list[str]:
    """Return the two characters of a canonical decomposition, or none."""
    codes = unicodedata.decomposition(character).split()
    return [chr(int(code, 16)) for code in codes] if len(codes) == 2 and "<" not in codes[0] else []


@cache
def _compositions() -> dict[str, str]:
    """Map each decomposed letter to its one character, including those that NFC leaves apart."""
    characters = (each for each in map(chr, range(0x2000)) if _pieces(each))
    return {unicodedata.normalize("NFD", each): each for each in characters}
