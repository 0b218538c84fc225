"""SILPA Soundex (Thottingal 2009): a word's first letter, then a code for each family of sounds."""

import re
from itertools import groupby

from anylipi.analyzer.scripts import LATIN, script_of
from anylipi.analyzer.sounds import plain_latin, sounds_of
from anylipi.analyzer.tables import read_table

KEY_LENGTH = 8

_CODES = {sound: row["code"] for row in read_table("silpa") for sound in row["sounds"]}
_DIGITS = {
    letter: row["code"] for row in read_table("american_soundex") for letter in row["letters"]
}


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


def script_neutral_key(sounds: str) -> str:
    """Return the key of a string of sounds, with its first sound coded too, so any script fits."""
    # The inherent vowel has no code, but is a letter at the start of a word.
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
