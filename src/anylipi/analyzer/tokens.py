"""Text to words, with offsets into the text as it was given."""

from functools import lru_cache
from typing import NamedTuple

import regex

from anylipi.analyzer.repair import INVISIBLE, repair
from anylipi.analyzer.scripts import SCRIPTS, script_of

# A longer run of letters is matched by its start. The cluster's tokenizer would split a term at
# 255 UTF-16 units, and a character can take two.
MAX_WORD_LENGTH = 100

# Assamese, Bodo and Maithili write an apostrophe inside words; in English it starts a new one.
_APOSTROPHE_SCRIPTS = ("Devanagari", "Bengali")
_ALONE = r"\p{Han}\p{Hiragana}\p{Emoji_Presentation}"


def _word_pattern() -> regex.Pattern[str]:
    inside = rf"\p{{M}}{INVISIBLE}\u0640\u02bc"
    branches = []
    for script in SCRIPTS:
        letter = rf"[\p{{{script}}}&&[\p{{L}}\p{{M}}]]"
        run = rf"{letter}[{letter}{inside}]*+"
        branches.append(rf"{run}(?:['’]{run})*+" if script in _APOSTROPHE_SCRIPTS else run)
    known = "".join(rf"\p{{{script}}}" for script in SCRIPTS)
    other = rf"[[\p{{L}}\p{{Nl}}\p{{No}}]--[{known}{_ALONE}\u0640\u02bc{INVISIBLE}]]"
    branches += [
        rf"\d[\d{inside}]*+",
        rf"[{_ALONE}]\p{{M}}*+",
        # Thai and its neighbours part words with a zero-width space.
        rf"{other}[[{other}{inside}]--\u200b]*+",
    ]
    return regex.compile("|".join(branches), regex.V1)


WORD = _word_pattern()


class Token(NamedTuple):
    """A word of a text: `text` is `source[start:end]`, and `word` is its repaired form."""

    text: str
    start: int
    end: int
    word: str

    @property
    def script(self) -> str:
        """The Unicode name of the word's script."""
        return script_of(self.word)


def tokenize(text: str) -> list[Token]:
    """Split a text at spaces, punctuation and changes of script, never at a mark or a joiner."""
    return [
        Token(found[0], found.start(), found.end(), word)
        for found in WORD.finditer(text)
        if (word := _word(found[0]))
    ]


@lru_cache(maxsize=1 << 16)
def _word(text: str) -> str:
    # The first cut bounds the work on a run of a million letters.
    return repair(text[: 4 * MAX_WORD_LENGTH])[:MAX_WORD_LENGTH]
