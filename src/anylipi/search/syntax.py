"""What a query can say: words, "phrases" and -exclusions. All else is text."""

import re
from typing import NamedTuple

from anylipi.analyzer import Token, tokenize
from anylipi.errors import InputError

# In characters: a long paragraph.
MAX_QUERY_LENGTH = 5000

# A minus excludes only at the start of a word, and not before a number, where it is a sign.
_PART = re.compile(r"""(?<!\S)-(?=[^\s\d-])(?:["“]([^"“”]*)["”]|(\S+))|["“]([^"“”]*)["”]""")


class Parsed(NamedTuple):
    """`runs` are stretches of loose words; only words of one run are neighbours."""

    runs: list[list[Token]]
    phrases: list[list[Token]]
    exclusions: list[list[Token]]

    def tokens(self) -> list[Token]:
        """Return every word of the query."""
        return [token for part in self for tokens in part for token in tokens]


def check_query(text: str) -> None:
    """Refuse a query that is too long."""
    if len(text) > MAX_QUERY_LENGTH:
        raise InputError(
            f"the query has {len(text):,} characters, and the limit is {MAX_QUERY_LENGTH:,}"
        )


def parse(text: str) -> Parsed:
    """Split a query into its parts. A quotation mark that is not closed is only punctuation."""
    check_query(text)
    runs, phrases, exclusions = [], [], []
    end = 0
    for found in _PART.finditer(text):
        runs.append(tokenize(text[end : found.start()]))
        end = found.end()
        if found[3] is None:
            exclusions.append(tokenize(found[1] or found[2] or ""))
        else:
            phrases.append(tokenize(found[3]))
    runs.append(tokenize(text[end:]))
    return Parsed(*(list(filter(None, part)) for part in (runs, phrases, exclusions)))
