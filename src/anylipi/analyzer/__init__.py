"""Tokenizes and normalizes text, and gives each word its sounds, romanization and phonetic keys.

It is rule-based, and needs no cluster and no model. These terms are used throughout anylipi:

- A repaired word is one that `repair` has put in lower case and in its canonical encoding.
- Sounds are a string with one symbol of `tables/sounds.tsv` for each phoneme, whatever the script.
- A key is a lossy form of the sounds, which different spellings of a word tend to share.
"""

from anylipi.analyzer.alternates import Alternate, alternates
from anylipi.analyzer.analysis import Analysis, analyze
from anylipi.analyzer.keys import indic_soundex, iso, keys_of, keys_of_sounds, modified_iso
from anylipi.analyzer.markup import visible_text
from anylipi.analyzer.repair import repair
from anylipi.analyzer.scripts import (
    INDIC_SCRIPTS,
    LANGUAGES,
    LATIN,
    Language,
    find_language,
    languages_in,
    script_of,
)
from anylipi.analyzer.silpa import silpa_soundex
from anylipi.analyzer.sounds import (
    CONSONANTS,
    SOUNDS,
    VOWELS,
    plain_latin,
    sounds_of,
    written_sounds,
)
from anylipi.analyzer.stems import stems
from anylipi.analyzer.tokens import Token, tokenize, tokenize_literally
from anylipi.analyzer.writing import write

__all__ = [
    "CONSONANTS",
    "INDIC_SCRIPTS",
    "LANGUAGES",
    "LATIN",
    "SOUNDS",
    "VOWELS",
    "Alternate",
    "Analysis",
    "Language",
    "Token",
    "alternates",
    "analyze",
    "find_language",
    "indic_soundex",
    "iso",
    "keys_of",
    "keys_of_sounds",
    "languages_in",
    "modified_iso",
    "plain_latin",
    "repair",
    "script_of",
    "silpa_soundex",
    "sounds_of",
    "stems",
    "tokenize",
    "tokenize_literally",
    "visible_text",
    "write",
    "written_sounds",
]
