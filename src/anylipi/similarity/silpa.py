"""SILPA Soundex (Thottingal 2009): a word's first letter, then a code for each family of sounds."""

import re
from enum import IntEnum
from itertools import groupby

from anylipi.analyzer import LATIN, plain_latin, script_of, sounds_of
from anylipi.analyzer.tables import read_table
from anylipi.similarity.tables import FOLDER

KEY_LENGTH = 8

_CODES = {sound: row["code"] for row in read_table("silpa", FOLDER) for sound in row["sounds"]}
_DIGITS = {
    letter: row["code"]
    for row in read_table("american_soundex", FOLDER)
    for letter in row["letters"]
}


class SilpaResult(IntEnum):
    """The four answers of the article's comparison, with its return codes."""

    DIFFERENT = -1
    IDENTICAL = 0
    SOUNDS_ALIKE = 1
    SOUNDS_ALIKE_ACROSS_SCRIPTS = 2


def silpa_soundex(word: str) -> str:
    """Return a repaired word's key, cut or padded to 8: സന്തോഷ് is `സLKES000`.

    As in the article, a Latin word gets American Soundex: Santhosh is `S5320000`.
    A word with no sounds, such as a number, is given back as it is.
    """
    sounds = sounds_of(word)
    if not sounds:
        return word
    if script_of(word) == LATIN:
        return _padded(_american(plain_latin(word)))
    return _padded(word[0] + _codes(sounds[1:]))


def silpa_compare(a: str, b: str) -> SilpaResult:
    """Compare two repaired words. Against an Indic word, a Latin one is coded by its sounds."""
    if a == b:
        return SilpaResult.IDENTICAL
    if script_of(a) == script_of(b):
        alike = silpa_soundex(a) == silpa_soundex(b)
        return SilpaResult.SOUNDS_ALIKE if alike else SilpaResult.DIFFERENT
    first, second = sounds_of(a), sounds_of(b)
    if LATIN in (script_of(a), script_of(b)):
        # A Latin a may be the inherent vowel, which has no code, or the long one, which has.
        first, second = first.replace("ā", "a"), second.replace("ā", "a")
    alike = bool(first and second) and _neutral_key(first) == _neutral_key(second)
    return SilpaResult.SOUNDS_ALIKE_ACROSS_SCRIPTS if alike else SilpaResult.DIFFERENT


def _neutral_key(sounds: str) -> str:
    """The key with a code in place of its first letter. An a is a letter at the start of a word."""
    return _padded(_CODES.get(sounds[0], _CODES["ā"]) + _codes(sounds[1:]))


def _codes(sounds: str) -> str:
    return "".join(code for code, _ in groupby(filter(None, map(_CODES.get, sounds))))


def _american(letters: str) -> str:
    # A vowel between two equal digits keeps both; h and w do not.
    heard = letters[:1] + re.sub("[hw]", "", letters[1:])
    digits = [digit for digit, _ in groupby(map(_DIGITS.get, heard))]
    return letters[:1].upper() + "".join(filter(None, digits[1:]))


def _padded(key: str) -> str:
    return key[:KEY_LENGTH].ljust(KEY_LENGTH, "0")
