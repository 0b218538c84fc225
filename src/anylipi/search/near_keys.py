"""Lists the keys within one edit of a word's key, to look up in the vocabulary.

A `terms` query for them costs the cluster far less than a fuzzy query, which some clusters forbid.
"""

from anylipi.analyzer import SOUNDS
from anylipi.corrector import within_one_edit
from anylipi.search.parameters import (
    NEAR_COARSE_KEYS,
    NEAR_COARSE_LENGTHS,
    NEAR_FINE_KEYS,
    NEAR_FINE_LENGTHS,
    SHORTEST_WITH_ANY_START,
)

_FINE_LETTERS = sorted({letter for sound in SOUNDS.values() for letter in sound.modified} - {"y"})
_CLASSES = sorted({letter for sound in SOUNDS.values() for letter in sound.coarse} | {"a"})


def near_fine_keys(fine: list[str]) -> list[str]:
    """Return the fine keys within one edit of a word's likeliest keys."""
    return _near(fine[:NEAR_FINE_KEYS], _FINE_LETTERS, NEAR_FINE_LENGTHS)


def near_coarse_keys(coarse: list[str], lengths: range = NEAR_COARSE_LENGTHS) -> list[str]:
    """Return the coarse keys within one edit of a word's likeliest keys of these `lengths`."""
    return [
        near
        for key in coarse[:NEAR_COARSE_KEYS]
        for near in _near([key], _CLASSES, lengths)
        if near[0] == key[0] or len(key) >= SHORTEST_WITH_ANY_START
    ]


def longer_keys(fine: str) -> list[str]:
    """Return the fine keys that extend this one by one letter or two."""
    return [fine + first + second for first in _FINE_LETTERS for second in ("", *_FINE_LETTERS)]


def _near(keys: list[str], alphabet: list[str], lengths: range) -> list[str]:
    return [near for key in keys if len(key) in lengths for near in within_one_edit(key, alphabet)]
