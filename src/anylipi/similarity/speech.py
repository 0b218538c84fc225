"""Converts a word to its pronunciation, which is what the similarity measures compare."""

import re
from functools import lru_cache

from anylipi.analyzer import CONSONANTS, VOWELS, script_of, sounds_of
from anylipi.analyzer.scripts import SCRIPTS
from anylipi.analyzer.tables import compile_rules, read_table, rewrite
from anylipi.similarity.tables import FOLDER

CACHED_WORDS = 1 << 15

_RULES = compile_rules(read_table("speech", FOLDER), V=VOWELS, C=CONSONANTS)
_FINAL_A = re.compile(f"(?<=.[{CONSONANTS}])a$", re.MULTILINE)


def spoken_lines(words: str, script: str) -> str:
    """Like `spoken`, for words in one `script`, one per line. Latin ones must be in a to z."""
    if script not in SCRIPTS:
        return "\n" * words.count("\n")
    sounds = sounds_of(words)
    if SCRIPTS[script]["final_a"] == "silent":
        sounds = _FINAL_A.sub("", sounds)
    return rewrite(sounds, _RULES)


@lru_cache(CACHED_WORDS)
def spoken(word: str) -> str:
    """Return a repaired word's pronunciation: संबंध is `sambanD`. An unknown script gives `""`."""
    return spoken_lines(word, script_of(word))
