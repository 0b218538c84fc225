"""Implements the four-way comparison of SILPA Soundex (Thottingal 2009)."""

from enum import IntEnum

from anylipi.analyzer import LATIN, script_of, sounds_of
from anylipi.analyzer.silpa import script_neutral_key, silpa_soundex


class SilpaResult(IntEnum):
    """The result of `silpa_compare`. The values are the return codes in the SILPA article.

    - `DIFFERENT` (-1): the words have different keys.
    - `IDENTICAL` (0): they are the same string.
    - `SOUNDS_ALIKE` (1): they are in the same script and have the same key.
    - `SOUNDS_ALIKE_ACROSS_SCRIPTS` (2): they are in different scripts and have the same codes.

    Test a result against these members, not for truth: `DIFFERENT` is true and `IDENTICAL` false.
    """

    DIFFERENT = -1
    IDENTICAL = 0
    SOUNDS_ALIKE = 1
    SOUNDS_ALIKE_ACROSS_SCRIPTS = 2


def silpa_compare(a: str, b: str) -> SilpaResult:
    """Compare the words `a` and `b` by SILPA Soundex, and return a `SilpaResult`.

    Each is a single word, in any script, that `anylipi.analyzer.repair` has repaired. Words in the
    same script are compared by their `silpa_soundex` keys. Across scripts, the first sound is coded
    too, and a Latin word is coded by its sounds instead of by American Soundex.
    """
    if a == b:
        return SilpaResult.IDENTICAL
    if script_of(a) == script_of(b):
        alike = silpa_soundex(a) == silpa_soundex(b)
        return SilpaResult.SOUNDS_ALIKE if alike else SilpaResult.DIFFERENT
    first, second = sounds_of(a), sounds_of(b)
    if LATIN in (script_of(a), script_of(b)):
        # A Latin a may be the inherent vowel, which has no code, or the long ā, which has one.
        first, second = first.replace("ā", "a"), second.replace("ā", "a")
    alike = bool(first and second) and script_neutral_key(first) == script_neutral_key(second)
    return SilpaResult.SOUNDS_ALIKE_ACROSS_SCRIPTS if alike else SilpaResult.DIFFERENT
