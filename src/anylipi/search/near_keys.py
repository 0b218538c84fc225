"""The keys that lie near a word's own.

Listing them costs the cluster far less than a fuzzy query, which some clusters forbid.
"""

from anylipi.analyzer import SOUNDS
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
    """Return the fine keys within one edit of a word's likeliest."""
    return _within_one_edit(fine[:NEAR_FINE_KEYS], _FINE_LETTERS, NEAR_FINE_LENGTHS)


def near_coarse_keys(coarse: list[str], lengths: range = NEAR_COARSE_LENGTHS) -> list[str]:
    """Return the coarse keys within one edit of a word's likeliest, if it has such a length."""
    return [
        near
        for key in coarse[:NEAR_COARSE_KEYS]
        for near in _within_one_edit([key], _CLASSES, lengths)
        if near[0] == key[0] or len(key) >= SHORTEST_WITH_ANY_START
    ]


def longer_keys(fine: str) -> list[str]:
    """Return the fine keys that go on from this one by one letter or two."""
    return [fine + first + second for first in _FINE_LETTERS for second in ("", *_FINE_LETTERS)]


def _within_one_edit(keys: list[str], alphabet: list[str], lengths: range) -> list[str]:
    near = []
    for key in keys:
        for position in range(len(key) + 1) if len(key) in lengths else ():
            before, rest, after = key[:position], key[position:], key[position + 1 :]
            near += [before + letter + tail for tail in (rest, after) for letter in alphabet]
            near += [before + after, before + after[:1] + rest[:1] + after[1:]]
    return near
