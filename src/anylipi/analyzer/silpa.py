"""Computes SILPA Soundex keys (Thottingal 2009): the first letter, then a code per sound group."""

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
    """Return the SILPA Soundex key of `word`, cut or padded to 8 characters: സന്തോഷ് is `സLKES000`.

    `word` is a single word that `anylipi.analyzer.repair` has repaired. The key keeps its first
    letter, so use `silpa_compare` to compare words in different scripts. As in the SILPA article, a
    Latin word gets American Soundex: `santhosh` is `S5320000`. A number, or a word in a script that
    is neither Indic nor Latin, is returned unchanged.
    """
    sounds = sounds_of(word)
    if not sounds:
        return word
    if script_of(word) == LATIN:
        return _padded(_american(plain_latin(word)))
    return _padded(word[0] + _codes(sounds[1:]))


def script_neutral_key(sounds: str) -> str:
    """Return the key of a string of sounds with its first sound coded too, to compare scripts."""
    # The inherent vowel has no code, but at the start of a word it is written as a letter.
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
