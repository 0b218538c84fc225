"""Handles names that are written as one word or several, mainly those that start with Abd al-."""

import re
from collections.abc import Sequence

from anylipi.analyzer import script_of
from anylipi.transliteration import readable

# The l of the article takes the sound of the letter that follows it: Abdus Sattar.
_PREFIX = re.compile(
    "(?:abd[uoe]{1,2}l|abdu(?=ss|rr|nn|zz)[srnz]h?|عبدال|अब्दु[लसर]्?|আব্?দু[লসর]্?)(?=...)"
)
# The Latin spellings of Abd al-, when it is written as a separate word.
ABDUL_WORDS = ("abdul", "abdus", "abdur", "abdun", "abdel", "abd")


def may_be_joined(words: Sequence[str]) -> bool:
    """Return whether repaired words are all in the same script, and the model can read them all."""
    return len(set(map(script_of, words))) == 1 and all(map(readable, words))


def with_abdul(word: str) -> str:
    """Normalize a Latin Abd al- prefix: `abdussattar` becomes `abdulsattar`. Other words stay."""
    return f"abdul{rest}" if word.isascii() and (rest := after_abdul(word)) else word


def after_abdul(word: str) -> str:
    """Return what follows Abd al- in a repaired word, such as `sattar`, or `""` if it has none."""
    found = _PREFIX.match(word)
    return word[found.end() :] if found else ""


def without_shared_abdul(first: str, second: str) -> tuple[str, str]:
    """Strip Abd al- from two words if both have it. The model compares the rest far better."""
    if (ours := after_abdul(first)) and (theirs := after_abdul(second)):
        return ours, theirs
    return first, second
