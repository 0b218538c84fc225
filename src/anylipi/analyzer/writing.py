"""Writes sounds in the letters of a script. This is the inverse of `written_sounds`."""

import re
from functools import cache

from anylipi.analyzer.repair import repair
from anylipi.analyzer.scripts import LANGUAGES, Language, script_of
from anylipi.analyzer.sounds import letters


@cache
def _alphabet(script: str) -> tuple[re.Pattern[str], dict[tuple[str, str], str]]:
    glyphs: dict[tuple[str, str], str] = {}
    local = {glyph for language in LANGUAGES.values() for glyph in language.writes.values()}
    for glyph, role, sounds in letters().values():
        if script_of(glyph) == script and glyph not in local:
            glyphs.setdefault((role, sounds), glyph)
    # Ligatures such as ॐ are whole words, so they must not be used inside another word.
    units = {sounds for _, sounds in glyphs if sounds and sounds not in ("ōm", "mē~", "E~")}
    pattern = "|".join(map(re.escape, sorted(units, key=len, reverse=True)))
    return re.compile(f"{pattern}|."), glyphs


def write(sounds: str, language: Language) -> str | None:
    """Return the sounds as a word in the language's script, or None if a sound has no letter."""
    pattern, glyphs = _alphabet(language.script)
    virama = glyphs.get(("sign", ""), "")
    word = ""
    bare_consonant = False
    for unit in pattern.findall(sounds):
        if bare_consonant and (unit == "a" or ("sign", unit) in glyphs):
            word += glyphs.get(("sign", unit), "")
            bare_consonant = False
            continue
        glyph = glyphs.get(("consonant", unit)) or glyphs.get(("plain", unit))
        if glyph is None:
            return None
        word += virama + glyph if bare_consonant else glyph
        bare_consonant = ("consonant", unit) in glyphs
    return repair(word + virama if bare_consonant else word).translate(language.writes)
