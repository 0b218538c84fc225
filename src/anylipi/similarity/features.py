"""Implements Singh's phonetic model (2006), which compares words by their sounds' features.

Each sound is a feature vector, a stepped distance compares two sounds, and dynamic time warping
aligns the sounds of two words.
"""

import re
from functools import cache
from itertools import accumulate
from typing import NamedTuple

from anylipi.analyzer import LATIN, SOUNDS, VOWELS, script_of
from anylipi.analyzer.tables import read_table
from anylipi.similarity.speech import spoken
from anylipi.similarity.tables import FOLDER

# The match threshold. Lower accepts more true spellings, and more look-alikes.
FEATURES_MATCH = 0.9

# The weights of a sound's type, and then of each feature in order of importance. The paper gives no
# values, and says only that they never rise from one step to the next.
_TYPE_WEIGHT = 1.0
_STEPS = {
    "consonants": {
        "place": 0.95,
        "manner": 0.9,
        "voiced": 0.3,
        "aspirated": 0.15,
        "hard": 0.1,
        "nukta": 0.04,
    },
    "vowels": {"height": 0.4, "length": 0.1, "svar1": 0.1, "svar2": 0.05, "diphthong": 0.05},
}
# Any difference in a feature costs this share of its weight; the rest grows with the difference.
_STEP_SHARE = 0.75
# The distance of sounds that Latin spells alike, such as t and ṭ. It is above 0 so that a closer
# spelling ranks first.
_SAME_IN_LATIN = 0.02
# The costs of the alignment's non-diagonal steps: holding one sound against two of the other
# word's, and skipping the inherent vowel, a weak sound or any other sound.
_HOLD = 0.1
_SKIP_INHERENT = 0.2
_SKIP_WEAK = 0.5
_SKIP_FIRM = 1.0
_NASALIZATION = "~"
_WEAK_CONSONANTS = "yẏvhħ"
# The rime is the part that must rhyme. It starts at the last vowel that has a consonant after it.
# It is short, so a wrong sound must cost more there than in a whole word. The similarity of the
# whole words only breaks ties between rhymes.
_RIME = re.compile(f"[{VOWELS}][^{VOWELS}]*[^{VOWELS}~][{VOWELS}~]*$|[{VOWELS}][{VOWELS}~]*$")
_RIME_STRICTNESS = 2
_RIME_SHARE = 0.9


class Features(NamedTuple):
    """A sound's type, and its numerical value for each feature of that type."""

    type: str
    values: dict[str, int]


@cache
def feature_vectors() -> dict[str, Features]:
    """Return the features of every spoken sound, by its symbol."""
    vectors = {_NASALIZATION: Features("modifiers", {})}
    for kind, steps in _STEPS.items():
        for row in read_table(kind, FOLDER):
            vector = Features(kind, {name: int(row[name]) for name in steps})
            vectors.update(dict.fromkeys(row["sounds"], vector))
    return vectors


def stepped_distance(x: str, y: str) -> float:
    """Return the distance of two sounds, from 0 to 1. A vowel and a consonant are 1 apart."""
    first, second = feature_vectors()[x], feature_vectors()[y]
    if first.type != second.type:
        return _TYPE_WEIGHT
    distance = 0.0
    for name, value in first.values.items():
        if gap := abs(value - second.values[name]):
            share = _STEP_SHARE + (1 - _STEP_SHARE) * gap / _span(name)
            distance += _STEPS[first.type][name] * share
    return min(distance, _TYPE_WEIGHT)


def feature_distance(a: str, b: str) -> float:
    """Return the cost of the best alignment of two repaired words; a wrong consonant costs 1."""
    return _warp(spoken(a), spoken(b), _in_latin(a, b))


def feature_similarity(a: str, b: str) -> float:
    """Return the phonetic similarity of the words `a` and `b`, from 0 to 1 (Singh 2006).

    Each is a single word, in any script, that `anylipi.analyzer.repair` has repaired. Their sounds
    are aligned and compared by features such as place of articulation and voicing. The score is 1
    minus the cost of that alignment per sound of the longer word. A number, or a word in a script
    that is neither Indic nor Latin, scores 1 against itself and 0 against anything else.
    """
    return 1.0 if a == b else _similarity(spoken(a), spoken(b), _in_latin(a, b))


def rhyme_similarity(a: str, b: str) -> float:
    """Return how well two repaired words rhyme, from 0 to 1."""
    first, second = _RIME.search(spoken(a)), _RIME.search(spoken(b))
    if not (first and second):
        return 0.0
    endings = _similarity(first[0], second[0], _in_latin(a, b)) ** _RIME_STRICTNESS
    return _RIME_SHARE * endings + (1 - _RIME_SHARE) * feature_similarity(a, b)


def _in_latin(a: str, b: str) -> bool:
    return LATIN in (script_of(a), script_of(b))


def _similarity(first: str, second: str, latin: bool) -> float:
    if not (first and second):
        return 0.0
    return max(0.0, 1 - _warp(first, second, latin) / max(len(first), len(second)))


def _warp(first: str, second: str, latin: bool) -> float:
    """Return the cost of the cheapest alignment of two strings of sounds."""
    skips = _skips(second)
    above = [0.0, *accumulate(skips)]
    for x, skip in zip(first, _skips(first), strict=True):
        distances = _distances(x, latin)
        left = above[0] + skip
        row = [left]
        for y, skip_y, diagonal, up in zip(second, skips, above, above[1:], strict=False):
            distance = distances[y]
            hold = distance + _HOLD
            # Calling `min` here would double the time of a look-up.
            up += hold if hold < skip else skip
            left += hold if hold < skip_y else skip_y
            diagonal += distance
            left = left if left < up else up
            left = left if left < diagonal else diagonal
            row.append(left)
        above = row
    return above[-1]


@cache
def _span(feature: str) -> int:
    values = [v.values[feature] for v in feature_vectors().values() if feature in v.values]
    return max(values) - min(values)


def _skips(sounds: str) -> list[float]:
    # A word's first sound is always written and heard, even if it is an a.
    return [_SKIP_FIRM, *map(_skip, sounds[1:])][: len(sounds)]


@cache
def _skip(sound: str) -> float:
    if sound in ("a", _NASALIZATION):
        return _SKIP_INHERENT
    weak = SOUNDS[sound].kind == "vowel" or sound in _WEAK_CONSONANTS
    return _SKIP_WEAK if weak else _SKIP_FIRM


@cache
def _distances(x: str, latin: bool) -> dict[str, float]:
    """Return a sound's distance to every sound. With `latin`, sounds typed alike nearly merge."""
    exact = {y: stepped_distance(x, y) for y in feature_vectors()}
    if not latin:
        return exact
    nearest: dict[str, float] = {}
    for twin in (y for y in exact if SOUNDS[y].informal == SOUNDS[x].informal):
        for y, distance in _distances(twin, False).items():
            typed = SOUNDS[y].informal
            nearest[typed] = min(distance, nearest.get(typed, distance))
    return {y: min(exact[y], nearest[SOUNDS[y].informal] + _SAME_IN_LATIN) for y in exact}
