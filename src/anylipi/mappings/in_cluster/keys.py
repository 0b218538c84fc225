"""Builds the filters that convert repaired words to sounds and then to keys, as `keys_of` does."""

from collections.abc import Iterable
from string import ascii_lowercase

from anylipi.analyzer.scripts import LATIN, SCRIPTS, script_of
from anylipi.analyzer.sounds import (
    CONSONANTS,
    ISO_MARKS,
    SOUNDS,
    VOWELS,
    letters,
    plain_latin,
    sounds_of,
    written_sounds,
)
from anylipi.analyzer.tables import compile_rules, read_table
from anylipi.mappings.in_cluster.filters import Filter, character_filters, mapping, replace
from anylipi.mappings.in_cluster.words import CLOSE, OPEN, characters

# Converting a word to sounds loses its script. So each word in a supported script first gets one of
# two tags at its end, which says whether its final inherent vowel is silent. Numbers and other
# scripts get no tag. Java treats both tags as line ends, so `$` matches before them and `.` does
# not match them.
_SILENT, _SPOKEN = "\x85", "\n"
TAGS = _SILENT + _SPOKEN
# Prefixed to each letter of a word in ISO 15919, so that one table can convert both ISO and
# informal spellings.
_ISO = "_"
# Prefixed to the vowel of a vowel sign, until the inherent vowel that it replaces is removed.
_REPLACES = "<"

# Collapses repeated characters in a tagged word.
_SQUEEZE = replace(rf"(.)(?=\1)(?=.*+[{TAGS}])")


def _tag(tag: str, *, silent: bool) -> Filter:
    names = [name for name, row in SCRIPTS.items() if (row["final_a"] == "silent") == silent]
    scripts = "".join(rf"\p{{Is{name}}}" for name in names)
    return replace(rf"{OPEN}[[\p{{L}}\p{{M}}]&&[{scripts}]].*+", f"$0{tag}")


def _marked(spelling: str) -> str:
    return "".join(_ISO + letter for letter in spelling)


def _latin_spellings(style: str) -> list[str]:
    rows = (row for row in read_table("latin") if row["style"] in (style, "both"))
    return [*ascii_lowercase, *(row["spelling"] for row in rows)]


def _unaccented() -> dict[str, str]:
    """Map Latin letters to plain a-z, except those that stand for a sound in an ISO 15919 word."""
    table = {}
    for letter in characters():
        if script_of(letter) == LATIN and letter == letter.casefold():
            if letter in SOUNDS or ISO_MARKS.match(letter):
                table[_marked(letter)] = _marked(letter)
            if (plain := plain_latin(letter)) or letter in SOUNDS:
                table[letter] = plain
    return table


def _spellings() -> dict[str, str]:
    """Map every letter of every script, and every Latin spelling, to its sounds."""
    table = {
        glyph: (_REPLACES if role == "sign" else "") + written_sounds(glyph)
        for glyph, role, _ in letters().values()
    }
    table |= {spelling: sounds_of(spelling) for spelling in _latin_spellings("informal")}
    for spelling in [*_latin_spellings("iso"), *filter(str.islower, SOUNDS)]:
        # A letter with a macron makes the analyzer read the spelling after it as ISO 15919.
        table[_marked(spelling)] = sounds_of("ā" + spelling)[1:]
    return table


def _rules(rows: Iterable[dict[str, str]]) -> list[Filter]:
    return list(character_filters(compile_rules(rows, V=VOWELS, C=CONSONANTS)))


def sound_filters() -> list[Filter]:
    """Return the filters that turn fenced, repaired words into sounds."""
    # Spanish has ñ too, so that letter alone does not mark a word as ISO 15919.
    iso_word = rf"(?<={OPEN})(?=\p{{IsLatin}})(?=.*[{ISO_MARKS.pattern}&&[^ñ]])"
    # Deletes characters that are not sounds. ASCII is skipped only for speed: by this stage, all
    # remaining ASCII is sounds.
    symbols = "".join(SOUNDS)
    soundless = rf"(?![ -~{OPEN}{CLOSE}{TAGS}])[^{symbols}](?=.*+[{TAGS}])"
    return [
        _tag(_SILENT, silent=True),
        _tag(_SPOKEN, silent=False),
        replace(rf"(?:{iso_word}|\G(?!\A)).", f"{_ISO}$0"),
        mapping(_unaccented()),
        mapping(_spellings()),
        replace(soundless),
        mapping({f"a{_REPLACES}": "", _REPLACES: "", _ISO: ""}),
        *_rules(read_table("readings")),
    ]


def _key_rules(key: str) -> list[Filter]:
    return _rules(row for row in read_table("keys") if row["key"] == key)


def _column(name: str) -> dict[str, str]:
    return {symbol: getattr(sound, name) for symbol, sound in SOUNDS.items()}


def key_filters() -> dict[str, list[Filter]]:
    """Return the filters that turn sounds into each key, by its name in `keys_of`."""
    modified = [
        replace(f"a(?={_SILENT})(?<=.[{CONSONANTS}]a)"),
        *_key_rules("modified"),
        mapping(_column("modified")),
    ]
    initials = {OPEN + symbol: OPEN + value[:1] for symbol, value in _column("modified").items()}
    return {
        "modified_iso": modified,
        "fine": [*modified, mapping({"y": "i"}), _SQUEEZE],
        "indic_soundex": [*_key_rules("soundex"), mapping(initials | _column("soundex")), _SQUEEZE],
        "coarse": [*_key_rules("coarse"), mapping(_column("coarse") | {"A": "a"}), _SQUEEZE],
    }
