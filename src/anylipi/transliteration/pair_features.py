"""Computes the features that the pair classifiers use to decide if two words are the same.

The networks can only score a Latin word against an Indic one. So two Indic words are compared
through pivots: the likeliest spellings of the first. For two Latin words, the pivots are the
likeliest readings of each.
"""

from collections.abc import Sequence
from enum import StrEnum

import numpy as np
from rapidfuzz.distance import OSA, Indel
from rapidfuzz.process import cpdist

from anylipi.analyzer import keys_of
from anylipi.transliteration.directions import Direction, Form, Networks, native_forms
from anylipi.transliteration.network import Floats

# The scripts whose romanization differs most, and the number of readings that are tried in each.
PIVOT_SCRIPTS, _READINGS = ("Devanagari", "Tamil", "Bengali"), 4
_SPELLINGS = 8
# Log-probabilities are clipped at the floor, below which they say no more, and divided by the
# scale.
_FLOOR, _SCALE = -48, 8
# The terms of `latin_ceiling`. Lower rejects more look-alikes, and misses more odd spellings.
_CEILING, _PER_LETTER, _PER_EDIT = -5, 3.5, -3
_MARKED_SCRIPTS = ("Arabic", "Tamil", "Bengali")


class Pairing(StrEnum):
    """Whether a pair is two Indic words, two Latin words or mixed. Each has its own classifier."""

    MIXED = "mixed"
    INDIC = "indic"
    LATIN = "latin"

    @classmethod
    def of(cls, first_is_latin: bool, second_is_latin: bool) -> "Pairing":
        """Return the pairing of two words."""
        return (cls.INDIC, cls.MIXED, cls.LATIN)[first_is_latin + second_is_latin]


class PairFeatures:
    """Computes features for pairs of readable words, which are given as two parallel lists."""

    def __init__(self, networks: Networks, language: str | None = None) -> None:
        self._networks = networks
        self._language = language

    def __call__(self, pairing: Pairing, first: Sequence[str], second: Sequence[str]) -> Floats:
        """Return a row of features for each pair. In a mixed pair, the Latin word is `first`."""
        if pairing is Pairing.MIXED:
            return self._mixed(first, second)
        return (self._indic if pairing is Pairing.INDIC else self._latin)(first, second)

    def _mixed(self, latin: Sequence[str], indic: Sequence[str]) -> Floats:
        forms = native_forms(indic)
        spelt = self._networks.romanizer.score(forms, latin, self._language)
        read = self._networks.back_transliterator.score(
            [(word, script) for word, (_, script) in zip(latin, forms, strict=True)],
            [sounds for sounds, _ in forms],
            self._language,
        )
        return _rows(*_scaled(*spelt, *read), *_scripts(forms), _length(latin))

    def _indic(self, first: Sequence[str], second: Sequence[str]) -> Floats:
        ours, theirs = native_forms(first), native_forms(second)
        pivots = self._pivots(self._networks.romanizer, ours, _SPELLINGS)
        edges = [(word, form) for found, form in zip(pivots, theirs, strict=True) for word in found]
        spelt = self._networks.romanizer.score(
            [form for _, form in edges], [word for word, _ in edges], self._language
        )
        read = self._networks.back_transliterator.score(
            [(word, script) for word, (_, script) in edges],
            [sounds for _, (sounds, _) in edges],
            self._language,
        )
        return _rows(
            *_scaled(
                *_blend(pivots, *spelt, *read),
                self._networks.log_probability(theirs, self._language),
            ),
            *_scripts(ours),
            *_scripts(theirs),
            np.array([a[1] == b[1] for a, b in zip(ours, theirs, strict=True)], np.float32),
            _length([sounds for sounds, _ in ours]),
            *_distances([sounds for sounds, _ in ours], [sounds for sounds, _ in theirs]),
            *_by_rule(first, second),
        )

    def _latin(self, first: Sequence[str], second: Sequence[str]) -> Floats:
        """Score each word as a spelling of the other's readings, so the order does not matter."""
        sources, targets = [*first, *second], [*second, *first]
        forms = [(word, script) for script in PIVOT_SCRIPTS for word in sources]
        pivots = self._pivots(self._networks.back_transliterator, forms, _READINGS)
        tried = list(zip(pivots, forms, targets * len(PIVOT_SCRIPTS), strict=True))
        heard = [(sounds, script) for found, (_, script), _ in tried for sounds in found]
        words = [word for found, _, word in tried for _ in found]
        scores = np.array(_scaled(*_blend(pivots, *self._networks.romanizer.score(heard, words))))
        # The axes: script; the score or the best path's; the worse or the better direction; pair.
        ways = scores.reshape(2, len(PIVOT_SCRIPTS), 2, -1).swapaxes(0, 1)
        columns = np.sort(ways, axis=2).reshape(-1, len(first))
        same_end = np.array(
            [a[-1] == b[-1] for a, b in zip(first, second, strict=True)], np.float32
        )
        length = _length([a + b for a, b in zip(first, second, strict=True)])
        return _rows(
            *columns, same_end, length, *_distances(first, second), *_by_rule(first, second)
        )

    def _pivots(
        self, direction: Direction, forms: Sequence[Form], count: int
    ) -> list[dict[str, float]]:
        distinct = list(dict.fromkeys(forms))
        best = dict(zip(distinct, direction.best(distinct, count, self._language), strict=True))
        return [best[form] or {form[0]: 1.0} for form in forms]


def latin_ceiling(features: Floats) -> Floats:
    """Return an upper bound on the log-odds of Latin pairs with these features.

    Their classifier was trained on few distant pairs, and would otherwise match `face` to `fleiss`.
    """
    scores = features[:, : 4 * len(PIVOT_SCRIPTS)].reshape(len(features), -1, 2, 2).mean(axis=3)
    gap = _SCALE * (scores[:, :, 0] - scores[:, :, 1]).max(axis=1)
    letters = np.exp(features[:, 4 * len(PIVOT_SCRIPTS) + 1] + 2) / 2
    coarse_edits = 2 * features[:, -2]
    ceiling: Floats = _CEILING + gap + _PER_LETTER * letters + _PER_EDIT * coarse_edits
    return ceiling


def _blend(pivots: Sequence[dict[str, float]], *scores: Floats) -> list[Floats]:
    """Average each score over a pair's pivots, weighted by their probabilities, in linear space."""
    shares = np.array([probability for found in pivots for probability in found.values()])
    sizes = np.array([len(found) for found in pivots])
    starts = np.cumsum(sizes) - sizes
    totals = np.add.reduceat(shares, starts)
    sums = (np.add.reduceat(shares * np.exp(score, dtype=np.float64), starts) for score in scores)
    return [np.log(total / totals).astype(np.float32) for total in sums]


def _scaled(*scores: Floats) -> list[Floats]:
    return [np.maximum(score / _SCALE, _FLOOR / _SCALE, dtype=np.float32) for score in scores]


def _length(words: Sequence[str]) -> Floats:
    return np.log(np.fromiter(map(len, words), np.float32, len(words))) - 2


def _scripts(forms: Sequence[Form]) -> list[Floats]:
    scripts = np.array([script for _, script in forms])
    return [(scripts == script).astype(np.float32) for script in _MARKED_SCRIPTS]


def _distances(first: Sequence[str], second: Sequence[str]) -> list[Floats]:
    edits = cpdist(first, second, scorer=OSA.distance, dtype=np.float32)
    share = cpdist(first, second, scorer=Indel.normalized_distance, dtype=np.float32)
    return [np.minimum(edits, 6, dtype=np.float32) / 2, np.multiply(share, 4, dtype=np.float32)]


def _by_rule(first: Sequence[str], second: Sequence[str]) -> list[Floats]:
    distinct = list(dict.fromkeys([*first, *second]))
    columns = []
    for keys in keys_of(distinct, "fine", "coarse"):
        key = dict(zip(distinct, keys, strict=True))
        columns += _distances([key[word] for word in first], [key[word] for word in second])
    return columns


def _rows(*columns: Floats) -> Floats:
    return np.column_stack(columns).astype(np.float32)
