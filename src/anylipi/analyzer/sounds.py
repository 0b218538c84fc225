"""Converts a word in any script to its sounds: a string with one symbol for each phoneme.

`written_sounds` and `sounds_of` also take many words, one per line, which is far faster than a call
for each.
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
    """A character, or a sequence that is read as one letter, with its role and its sounds."""

    glyph: str
    role: str
    sounds: str


SOUNDS = {row["symbol"]: Sound(**row) for row in read_table("sounds")}
VOWELS = "".join(symbol for symbol, sound in SOUNDS.items() if sound.kind == "vowel")
CONSONANTS = "".join(symbol for symbol, sound in SOUNDS.items() if sound.kind == "consonant")

# Marks a vowel sign's sound until the inherent vowel before it has been removed.
_REPLACES = "\b"
ISO_MARKS = re.compile("[āīūēōṛṝḷḹṅñṭḍṇśṣṁṃḥḻṟṉẏġ\u0325\u0310\u035f]")
_UNDECOMPOSED = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe"})


class DroppingTable(dict[int, str]):
    """A table for `str.translate` that deletes every unlisted character except the newline."""

    def __init__(self, table: dict[int, str]) -> None:
        super().__init__(table | {ord("\n"): "\n"})

    def __missing__(self, code: int) -> str:
        return ""


def column(name: str) -> DroppingTable:
    """Return a `str.translate` table from sound symbols to the named column of `sounds.tsv`."""
    return DroppingTable({ord(symbol): getattr(sound, name) for symbol, sound in SOUNDS.items()})


def _shifted_letters() -> Iterator[Letter]:
    rows = read_table("brahmic")
    for block in (int(row["block"], 16) for row in SCRIPTS.values() if row["block"]):
        for row in rows:
            glyph = "".join(chr(ord(character) % 0x80 + block) for character in row["glyph"])
            if all(unicodedata.category(character) != "Cn" for character in glyph):
                yield Letter(glyph, row["role"], row["sounds"])


@cache
def letters() -> dict[str, Letter]:
    """Return every Indic letter by its glyph. `letters.tsv` overrides `brahmic.tsv`."""
    found = {
        row["glyph"]: Letter(row["glyph"], row["role"], row["sounds"])
        for row in read_table("letters")
    }
    for letter in _shifted_letters():
        found.setdefault(letter.glyph, letter)
    return found


class _Reader:
    """Converts spellings to sounds with one regex pass and one `str.translate`."""

    def __init__(self, spellings: dict[str, str]) -> None:
        long = sorted((text for text in spellings if len(text) > 1), key=len, reverse=True)
        # `translate` maps single characters, so a longer spelling first becomes a private-use one.
        self._placeholders = {text: chr(0xE000 + position) for position, text in enumerate(long)}
        # Spellings that end alike, as with a nukta, share a regex branch, which is far faster.
        starts = defaultdict[str, str](str)
        for text in long:
            starts[text[1:]] += re.escape(text[0])
        branches = (f"[{firsts}]{re.escape(rest)}" for rest, firsts in starts.items())
        seconds = re.escape("".join({rest[0]: None for rest in starts}))
        self._long = re.compile(f"(?=.[{seconds}])(?:{'|'.join(branches)})")
        self._table = DroppingTable(
            {ord(self._placeholders.get(text, text)): sounds for text, sounds in spellings.items()}
        )

    def __call__(self, text: str) -> str:
        return self._long.sub(lambda found: self._placeholders[found[0]], text).translate(
            self._table
        )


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
    """Return a repaired Indic word's sounds letter for letter, so that `write` can restore it.

    Unlike `sounds_of`, it leaves ambiguous letters unresolved, such as Urdu's و for v, o or ū.
    """
    return _indic_reader()(word).replace("a" + _REPLACES, "").replace(_REPLACES, "")


def plain_latin(word: str) -> str:
    """Return a repaired Latin word in the letters a to z, as typed: `kṛṣṇa` becomes `krishna`."""
    if word.isascii():
        return word
    # Spanish has ñ too, so that letter alone does not indicate ISO 15919.
    if ISO_MARKS.search(word.replace("ñ", "")):
        return _latin_reader("iso")(word).translate(_INFORMAL)
    bare = unicodedata.normalize("NFKD", word).translate(_UNDECOMPOSED)
    return re.sub("[^a-z]", "", bare)


def sounds_of(word: str) -> str:
    """Return the sounds of a repaired word, or `""` if its script is neither Indic nor Latin.

    Several words, one per line, must all be in one Indic script or all in the letters a to z.
    """
    if word.isascii():
        return _latin_reader("informal")(word)
    if script_of(word.lstrip("\n")) == "Latin":
        if ISO_MARKS.search(word.replace("ñ", "")):
            return _latin_reader("iso")(word)
        return _latin_reader("informal")(plain_latin(word))
    written = written_sounds(word)
    return rewrite(written, _READINGS) if _AMBIGUOUS.search(written) else written
