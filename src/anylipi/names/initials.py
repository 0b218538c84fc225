"""Relates initials to English letters and to names, in every script.

Indic scripts write an initial either as the name of an English letter (के for K, ஆர் for R) or as
the first syllable of the name (रा for Ram, மு for Muthu).
"""

from collections import defaultdict
from collections.abc import Collection
from functools import cache, lru_cache
from itertools import product
from pathlib import Path
from string import ascii_lowercase
from typing import NamedTuple

import regex

from anylipi.analyzer import INDIC_SCRIPTS, LATIN, SOUNDS, plain_latin, repair, script_of
from anylipi.analyzer.sounds import letters
from anylipi.analyzer.tables import read_table


class Letters(NamedTuple):
    """The English letters that an initial may stand for: the `usual` ones and the `rare` ones."""

    usual: str = ""
    rare: str = ""

    def __bool__(self) -> bool:
        return bool(self.usual or self.rare)


# One vowel, or consonants with one vowel sign. An initial is never longer than this.
_SYLLABLE = regex.compile(r"(?:\p{L}\p{M}?\p{ccc=Virama})?\p{L}\p{M}{0,2}")
_MAX_GLUED = 3
_NONE = Letters()


def names_of(letter: str, script: str) -> list[str]:
    """Return how a script writes an English letter as an initial, the commonest way first."""
    return [letter] if script == LATIN else _names().get((letter, script), [])


def named_by(word: str) -> Letters:
    """Return the letters that a repaired word names: `k` for के, and both `b` and `p` for பி."""
    return _named().get(word, _NONE)


def every_name() -> list[str]:
    """Return the names of all the letters, in every script."""
    return list(_named())


def glued(word: str, most: int = _MAX_GLUED) -> list[Letters]:
    """Split a word into at most `most` letter names: आरके is R, K. Return `[]` if that fails."""
    if found := named_by(word):
        return [found]
    for cut in range(1, len(word)) if most > 1 else ():
        if (found := named_by(word[:cut])) and (rest := glued(word[cut:], most - 1)):
            return [found, *rest]
    return []


def is_syllable(word: str) -> bool:
    """Return whether a repaired word is one syllable of an Indic script."""
    return script_of(word) in INDIC_SCRIPTS and bool(_SYLLABLE.fullmatch(word))


def first_letters(word: str) -> Letters:
    """Return the letters that could be a word's initial: `g` and `k` for கணேசன்."""
    first = plain_latin(word[0])[:1] if script_of(word) == LATIN else word[0]
    return _by_character().get(first, _NONE)


def all_names(wanted: str, scripts: Collection[str]) -> list[str]:
    """Return the names of the `wanted` English letters in each of the scripts."""
    found = (name for script in scripts for letter in wanted for name in names_of(letter, script))
    return list(dict.fromkeys(found))


def all_first_characters(wanted: str, scripts: Collection[str], rare: bool = False) -> list[str]:
    """Return the characters of `scripts` that start a name whose initial is a `wanted` letter.

    Only the usual characters are returned, unless `rare` is true.
    """
    found = (_characters().get(pair, {}) for pair in product(wanted, scripts))
    return list({each: None for row in found for each, usual in row.items() if usual or rare})


@lru_cache(maxsize=1 << 12)
def first_syllables(spelling: str, script: str) -> list[str]:
    """Return how a script may write the first syllable of a Latin spelling: மு for `muthu`."""
    found = regex.match("([^aeiou]h?)?([aeiou]?)", spelling)
    if script == LATIN or not found:
        return []
    consonant, vowel = found.groups("")
    usual = all_first_characters(spelling[0], [script])
    # If the script distinguishes k from kh, keep the one that the spelling has.
    starts = [each for each in usual if _typed(letters()[each].sounds) == (consonant or vowel)]
    signs = _signs(script, vowel) if consonant else []
    return [start + sign for start in starts or usual for sign in ("", *signs)]


@cache
def _names() -> dict[tuple[str, str], list[str]]:
    return {
        (row["letter"], script): list(dict.fromkeys(map(repair, names.split())))
        for row in read_table("letter_names", Path(__file__).parent)
        for script, names in row.items()
        if script != "letter"
    }


@cache
def _named() -> dict[str, Letters]:
    named = {letter: Letters(letter) for letter in ascii_lowercase}
    for (letter, _), names in _names().items():
        for name in names:
            named[name] = Letters(named.get(name, _NONE).usual + letter)
    return named


@cache
def _characters() -> dict[tuple[str, str], dict[str, bool]]:
    sounds = {letter: letter for letter in ascii_lowercase} | {
        glyph: each.sounds
        for glyph, each in letters().items()
        if len(glyph) == 1 and glyph.isalpha() and each.sounds
    }
    rows = defaultdict[str, list[dict[str, str]]](list)
    for row in read_table("first_sounds", Path(__file__).parent):
        for sound in row["sounds"].split():
            rows[sound].append(row)
    found = defaultdict[tuple[str, str], dict[str, bool]](dict)
    for glyph, sound in sounds.items():
        script = script_of(glyph)
        for row in rows[sound]:
            if row["script"] in ("", script, "Indic" if script != LATIN else ""):
                found[row["letter"], script][glyph] = not row["rare"]
        if typed := glyph if script == LATIN else _typed(sound):
            found[typed[0], script][glyph] = True
    return found


@cache
def _by_character() -> dict[str, Letters]:
    found: dict[str, Letters] = {}
    for (letter, _), characters in _characters().items():
        for character, is_usual in characters.items():
            usual, rare = found.get(character, _NONE)
            found[character] = Letters(usual + letter * is_usual, rare + letter * (not is_usual))
    return found


@cache
def _signs(script: str, vowel: str) -> list[str]:
    return [
        glyph
        for glyph, role, sounds in letters().values()
        if role == "sign" and sounds in "āiīuūeēoō" and script_of(glyph) == script
        if vowel and _typed(sounds) == vowel
    ]


def _typed(sounds: str) -> str:
    return SOUNDS[sounds].informal if sounds in SOUNDS else ""
