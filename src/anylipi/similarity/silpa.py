"""The four-way comparison of SILPA Soundex (Thottingal 2009)."""

from enum import IntEnum

from anylipi.analyzer import LATIN, script_of, sounds_of
from anylipi.analyzer.silpa import script_neutral_key, silpa_soundex


class SilpaResult(IntEnum):
    """The four answers of the article's comparison, with its return codes."""

    DIFFERENT = -1
    IDENTICAL = 0
    SOUNDS_ALIKE = 1
    SOUNDS_ALIKE_ACROSS_SCRIPTS = 2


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
    alike = bool(first and second) and script_neutral_key(first) == script_neutral_key(second)
    return SilpaResult.SOUNDS_ALIKE_ACROSS_SCRIPTS if alike else SilpaResult.DIFFERENT
