"""The one model of sounds. A word in any script becomes a string with one symbol to a sound.

Every function here also takes many words, one to a line, which is far quicker than a call for each.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from anylipi.analyzer.scripts import SCRIPTS, script_of
from anylipi.analyzer.tables import compile_rules, read_table, rewrite


class Sound(NamedTuple):
    """A row of `sounds.tsv`."""

    symbol: str
    kind: str
    iso: str
    modified: str
    informal: str
    soundex: str
    coarse: str
    note: str


class Letter(NamedTuple):
    """A character, or a few that are read as one, with its role and its sounds."""

    glyph: str
    role: str
    sounds: str


SOUNDS = {row["symbol"]: Sound(**row) for row in read_table("sounds")}
VOWELS = "".join(symbol for symbol, sound in SOUNDS.items() if sound.kind == "vowel")
CONSONANTS = "".join(symbol for symbol, sound in SOUNDS.items() if sound.kind == "consonant")

# Stands before a sign's vowel until the inherent vowel that it replaces has been removed.
_REPLACES = "\b"
ISO_MARKS = re.compile("[āīūēōṛṝḷḹṅñṭḍṇśṣṁṃḥḻṟṉẏġ\u0325\u0310\u035f]")
_UNDECOMPOSED = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe"})


class Silent(dict[int, str]):
    """A table for `str.translate` that drops the characters it does not have, but no line end."""

    def __init__(self, table: dict[int, str]) -> None:
        super().__init__(table | {ord("\n"): "\n"})

    def __missing__(self, code: int) -> str:
        return ""


def column(name: str) -> Silent:
    """Return the table that translates sounds to one column of `sounds.tsv`."""
    return Silent({ord(symbol): getattr(sound, name) for symbol, sound in SOUNDS.items()})


def _shifted_letters() -> Iterator[Letter]:
    rows = read_table("brahmic")
    for block in (int(row["block"], 16) for row in SCRIPTS.values() if row["block"]):
        for row in rows:
            glyph = "".join(chr(ord(character) % 0x80 + block) for character in row["glyph"])
            if all(unicodedata.category(character) != "Cn" for character in glyph):
                yield Letter(glyph, row["role"], row["sounds"])


@cache
def letters() -> dict[str, Letter]:
    """Return every letter of every Indic script, by its glyph; a script's own come first."""
    found = {
        row["glyph"]: Letter(row["glyph"], row["role"], row["sounds"])
        for row in read_table("letters")
    }
    for letter in _shifted_letters():
        found.setdefault(letter.glyph, letter)
    return found


class _Reader:
    """Turns spellings into sounds: the long ones by a pattern, then the rest by one translation."""

    def __init__(self, spellings: dict[str, str]) -> None:
        long = sorted((text for text in spellings if len(text) > 1), key=len, reverse=True)
        # Each long spelling passes through a private-use character of its own.
        self._stand_ins = {text: chr(0xE000 + place) for place, text in enumerate(long)}
        # One branch for all that end alike, as with a nukta, is many times quicker than one each.
        starts = defaultdict[str, str](str)
        for text in long:
            starts[text[1:]] += re.escape(text[0])
        branches = (f"[{firsts}]{re.escape(rest)}" for rest, firsts in starts.items())
        seconds = re.escape("".join({rest[0]: None for rest in starts}))
        self._long = re.compile(f"(?=.[{seconds}])(?:{'|'.join(branches)})")
        self._table = Silent(
            {ord(self._stand_ins.get(text, text)): sounds for text, sounds in spellings.items()}
        )

    def __call__(self, text: str) -> str:
        return self._long.sub(lambda found: self._stand_ins[found[0]], text).translate(self._table)


@cache
def _indic_reader() -> _Reader:
    forms = {"plain": "{}", "consonant": "{}a", "sign": _REPLACES + "{}"}
    return _Reader({glyph: forms[role].format(sound) for glyph, role, sound in letters().values()})


@cache
def _latin_reader(style: str) -> _Reader:
    plain = {
        symbol: symbol for symbol, sound in SOUNDS.items() if symbol == sound.iso or symbol == "ṛ"
    }
    rows = (row for row in read_table("latin") if row["style"] in (style, "both"))
    return _Reader(plain | {row["spelling"]: row["sounds"] for row in rows})


_READINGS = compile_rules(read_table("readings"), V=VOWELS, C=CONSONANTS)
_AMBIGUOUS = re.compile(
    "[’" + "".join(symbol for symbol, sound in SOUNDS.items() if sound.kind == "letter") + "]"
)
_INFORMAL = column("informal")


def written_sounds(word: str) -> str:
    """Return a repaired Indic word letter for letter, so that it can be written again."""
    return _indic_reader()(word).replace("a" + _REPLACES, "").replace(_REPLACES, "")


def plain_latin(word: str) -> str:
    """Return a repaired Latin word in a to z, as it would be typed: `kṛṣṇa` as `krishna`."""
    if word.isascii():
        return word
    # Spanish has ñ too, so alone it is no sign of ISO 15919.
    if ISO_MARKS.search(word.replace("ñ", "")):
        return _latin_reader("iso")(word).translate(_INFORMAL)
    bare = unicodedata.normalize("NFKD", word).translate(_UNDECOMPOSED)
    return re.sub("[^a-z]", "", bare)


def sounds_of(word: str) -> str:
    """Return the sounds of a repaired word; none if its script is neither Indic nor Latin.

    Many words at once must all be in one Indic script, or all in the letters a to z.
    """
    if word.isascii():
        return _latin_reader("informal")(word)
    if script_of(word.lstrip("\n")) == "Latin":
        if ISO_MARKS.search(word.replace("ñ", "")):
            return _latin_reader("iso")(word)
        return _latin_reader("informal")(plain_latin(word))
    written = written_sounds(word)
    return rewrite(written, _READINGS) if _AMBIGUOUS.search(written) else written
