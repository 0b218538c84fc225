"""Scores pairs of names for `compare`, which has no index to take word frequencies from."""

import math
from collections.abc import Sequence

from anylipi.names import parameters as p
from anylipi.names.alignment import align_names, sigmoid
from anylipi.names.common_words import share_of
from anylipi.names.spans import read_name
from anylipi.names.word_pairs import WordPairs


def match_names(pairs: Sequence[tuple[str, str]], words: WordPairs) -> list[float]:
    """Return the probability that the names of each pair match. Their order does not matter."""
    names = [(read_name(a), read_name(b)) for a, b in map(sorted, pairs)]
    prior = -math.log(p.PAIRS_PER_MATCH)
    return [
        round(sigmoid(align_names(*pair, alike, _share).log_odds(prior)), 4)
        for pair, alike in zip(names, words.alike(names, {}), strict=True)
    ]


def _share(word: str) -> float:
    return share_of(word) or p.UNLISTED_SHARE
