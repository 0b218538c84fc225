"""Names in Abd al-, which Urdu writes as one word and other scripts as two: عبدالستار."""

import re

# The l of the article takes the sound of the letter that follows it: Abdus Sattar.
_PREFIX = re.compile(
    "(?:abd[uoe]{1,2}l|abdu(?=ss|rr|nn|zz)[srnz]h?|عبدال|अब्दु[लसर]्?|আব্?দু[লসর]্?)(?=...)"
)
# The fine keys of its first word when it is written apart.
ABDUL_KEYS = ("abdul", "abdus", "abdur", "abdun", "abdel", "abd")


def after_abdul(word: str) -> str:
    """Return the rest of a repaired word that starts so, as `sattar`, or else nothing."""
    found = _PREFIX.match(word)
    return word[found.end() :] if found else ""


def telling_parts(first: str, second: str) -> tuple[str, str]:
    """Return two words without an Abd al- that both have. The model reads the rest far better."""
    if (ours := after_abdul(first)) and (theirs := after_abdul(second)):
        return ours, theirs
    return first, second
