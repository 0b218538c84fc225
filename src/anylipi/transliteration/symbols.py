"""What the networks read: a word's symbols, and tags for its script and language."""

import re
import string
from collections.abc import Sequence

import numpy as np

from anylipi.analyzer import CONSONANTS, LANGUAGES, SOUNDS
from anylipi.transliteration.network import Alphabet, Ints

# Perso-Arabic leaves short vowels unwritten. A gap after each consonant emits them, as the inherent
# vowel does in the other scripts.
GAP = "_"
_GAPS = re.compile(f"(?<=[{CONSONANTS}WYHʰ])(?![ʰʾaiu])")
# The tag to use in a model that lacks one. A script with no training pairs is read as the one whose
# letters are most like its own, and format 1 has another code for Sindhi.
_READ_AS = {"Ol_Chiki": "Meetei_Mayek", "Sinhala": "Kannada", "snd": "sid"}
UNKNOWN_LANGUAGE = "und"


def with_gaps(sounds: str, script: str) -> str:
    """Return written sounds as the spelling network reads them."""
    return _GAPS.sub(GAP, sounds) if script == "Arabic" else sounds


class Symbols:
    """The numbering of symbols and tags. A model stores its own, so tables may grow under it."""

    def __init__(self, symbols: str = "", tags: Sequence[str] = ()) -> None:
        scripts = (language.script for language in LANGUAGES.values())
        self.alphabet = Alphabet(
            symbols or "".join(dict.fromkeys([*string.ascii_lowercase, *SOUNDS, GAP]))
        )
        self.tags = list(tags or dict.fromkeys([UNKNOWN_LANGUAGE, *scripts, *LANGUAGES]))
        self.size = self.alphabet.size + len(self.tags)
        ids = {tag: self.alphabet.size + place for place, tag in enumerate(self.tags)}
        self._ids = {tag: ids[other] for tag, other in _READ_AS.items() if other in ids} | ids

    def tag_ids(self, script: str, language: str | None) -> tuple[int, int]:
        """Return the tags of a word. A language that is not written in the script is ignored."""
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
