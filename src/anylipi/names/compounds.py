"""Names that are one word or several, above all those in Abd al-: عبدالستار is Abdul Sattar."""

import re
from collections.abc import Sequence

from anylipi.analyzer import script_of
from anylipi.transliteration import readable

# The l of the article takes the sound of the letter that follows it: Abdus Sattar.
_PREFIX = re.compile(
    "(?:abd[uoe]{1,2}l|abdu(?=ss|rr|nn|zz)[srnz]h?|عبدال|अब्दु[लसर]्?|আব্?দু[লসর]্?)(?=...)"
)
# The fine keys of its first word when it is written apart.
ABDUL_KEYS = ("abdul", "abdus", "abdur", "abdun", "abdel", "abd")


def may_be_joined(words: Sequence[str]) -> bool:
    """Say whether repaired words are all in one script, which the model reads."""
    return len(set(map(script_of, words))) == 1 and all(map(readable, words))


def with_abdul(word: str) -> str:
    """Return `abdulsattar` for `abdussattar`. Other words, and Indic ones, stay as they are."""
    return f"abdul{rest}" if word.isascii() and (rest := after_abdul(word)) else word


def after_abdul(word: str) -> str:
    """Return the rest of a repaired word that starts so, as `sattar`, or else nothing."""
    found = _PREFIX.match(word)
    return word[found.end() :] if found else ""


def without_shared_abdul(first: str, second: str) -> tuple[str, str]:
    """Return two words without an Abd al- that both have. The model reads the rest far better."""
    if (ours := after_abdul(first)) and (theirs := after_abdul(second)):
        return ours, theirs
    return first, second
