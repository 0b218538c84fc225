"""The probability that two names are one person's, where there is no list to count words in."""

import math
from collections.abc import Sequence

from anylipi.names import parameters as p
from anylipi.names.alignment import align_names, chance
from anylipi.names.common_words import share_of
from anylipi.names.spans import read_name
from anylipi.names.word_pairs import WordPairs


def match_names(pairs: Sequence[tuple[str, str]], words: WordPairs) -> list[float]:
    """Return the probability for each pair of names, which is the same in either order."""
    names = [(read_name(a), read_name(b)) for a, b in map(sorted, pairs)]
    prior = -math.log(p.PAIRS_TO_A_MATCH)
    return [
        round(chance(align_names(*pair, alike, _share).log_odds(prior)), 4)
        for pair, alike in zip(names, words.alike(names, {}), strict=True)
    ]


def _share(word: str) -> float:
    return share_of(word) or p.UNLISTED_SHARE
