"""Defines the networks' input: the symbols of a word, and tags for its script and language."""

import re
import string
from collections.abc import Sequence

import numpy as np

from anylipi.analyzer import CONSONANTS, LANGUAGES, SOUNDS
from anylipi.transliteration.network import Alphabet, Ints

# Perso-Arabic does not write short vowels. A gap symbol after each consonant gives the romanizer
# somewhere to emit them, as the inherent vowel does in other scripts.
GAP = "_"
_GAPS = re.compile(f"(?<=[{CONSONANTS}WYHʰ])(?![ʰʾaiu])")
# Fallback tags, for a model that lacks one. A script with no training pairs is treated as the most
# similar script. Shipped model 1 has another code for Sindhi.
_READ_AS = {"Ol_Chiki": "Meetei_Mayek", "Sinhala": "Kannada", "snd": "sid"}
UNKNOWN_LANGUAGE = "und"


def with_gaps(sounds: str, script: str) -> str:
    """Return written sounds as the romanizer takes them, with gap symbols added in Perso-Arabic."""
    return _GAPS.sub(GAP, sounds) if script == "Arabic" else sounds


class Symbols:
    """The ids of symbols and tags. Each model stores its own, so the tables can grow later."""

    def __init__(self, symbols: str = "", tags: Sequence[str] = ()) -> None:
        scripts = (language.script for language in LANGUAGES.values())
        self.alphabet = Alphabet(
            symbols or "".join(dict.fromkeys([*string.ascii_lowercase, *SOUNDS, GAP]))
        )
        self.tags = list(tags or dict.fromkeys([UNKNOWN_LANGUAGE, *scripts, *LANGUAGES]))
        self.size = self.alphabet.size + len(self.tags)
        ids = {tag: self.alphabet.size + position for position, tag in enumerate(self.tags)}
        self._ids = {tag: ids[other] for tag, other in _READ_AS.items() if other in ids} | ids

    def tag_ids(self, script: str, language: str | None) -> tuple[int, int]:
        """Return the ids of a script and a language. A language of another script is ignored."""
        unknown = self._ids[UNKNOWN_LANGUAGE]
        known = language is not None and LANGUAGES[language].script == script
        return (
            self._ids.get(script, self._ids["Devanagari"]),
            self._ids.get(str(language), unknown) if known else unknown,
        )

    def tag_rows(self, scripts: Sequence[str], language: str | None) -> Ints:
        """Return a row of tags for each word, given its script."""
        ids = {script: self.tag_ids(script, language) for script in set(scripts)}
        return np.array([ids[script] for script in scripts], np.intp).reshape(-1, 2)
