"""Computes the keys that a word is indexed and searched under, by rule and from the model."""

import re
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from anylipi.analyzer import LANGUAGES, keys_of, keys_of_sounds, repair, write
from anylipi.transliteration.model import COMMON_SCRIPT, Model, readable

# A spelling needs this share of the best one's probability. Below it, a spelling adds more false
# candidates than true ones.
_MIN_SHARE = 0.04
_UNLIKE_LATIN = [LANGUAGES[code] for code in ("urd", "tam", "ben", "mal")]
# Readings that the model accepts when it scores a pair, but seldom ranks among its first few.
_RESPELLINGS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in {
        "(?<=[aeiou])h(?=.)": "k",  # Tamil's h
        "(?<!c)ch(?!h)": "k",  # as in Greek and Italian names
        "d?g(?=[eiy])": "j",  # a soft g
        "(?<=[sfx])t(?=[lm]|en$)": "",  # a silent t
        "(?<=^..)(?<=[aeiou])$|(?<=^...)(?<=[aeiou])$": "n",  # a short word's nasal vowel
    }.items()
]


class LikelyKeys(NamedTuple):
    """A word's Latin spellings and keys, likeliest first. All are empty if it is not readable."""

    spellings: list[str]
    fine: list[str]
    coarse: list[str]


NO_KEYS = LikelyKeys([], [], [])


def likely_keys(
    words: Sequence[str], count: int, model: Model, language: str | None
) -> list[LikelyKeys]:
    """Return the keys of repaired words, from up to `count` spellings or readings of each."""
    plain = [readable(word) for word in words]
    indic = [word for word in plain if not word.isascii()]
    latin = [word for word in plain if word and word.isascii()]
    spelt = [_likely(found) for found in model.spellings(indic, count, language)]
    heard = [_likely(found) for found in model.readings(latin, count)]
    spelt_keys = zip(*keys_of([s for found in spelt for s in found], "fine", "coarse"), strict=True)
    sounds = [reading for found in heard for reading in found]
    heard_keys = zip(*keys_of_sounds(sounds, COMMON_SCRIPT, "fine", "coarse"), strict=True)
    spellings, readings = iter(spelt), iter(heard)
    results = []
    for word, by_rule in zip(
        plain, zip(*keys_of(plain, "fine", "coarse"), strict=True), strict=True
    ):
        if not word:
            results.append(NO_KEYS)
            continue
        if word.isascii():
            written, keys = [word], [by_rule, *(next(heard_keys) for _ in next(readings))]
        else:
            written = next(spellings)
            keys = [*(next(spelt_keys) for _ in written), by_rule]
        fine = list({key: None for key, _ in keys if key})
        results.append(LikelyKeys(written, fine, list({key: None for _, key in keys if key})))
    return results


def keys_as_written(words: Sequence[str], count: int, model: Model) -> list[LikelyKeys]:
    """Return the keys that Latin words would have if written in Urdu, Tamil, Bengali or Malayalam.

    Those scripts change a word's keys the most. Urdu drops the vowels of `dukan`, Tamil has k for
    the h of `muhammad`, Bengali writes a cluster that `lokkhi` does not show, and Malayalam writes
    an English t with its letter for r. The keys of `_RESPELLINGS` are included too.
    """
    forms = [(word, language.script) for word in words for language in _UNLIKE_LATIN]
    beams = iter(model.networks.back_transliterator.best(forms, count))
    written = [
        [
            repair(text)
            for language in _UNLIKE_LATIN
            for sounds in _likely(next(beams))
            if (text := write(sounds, language))
        ]
        + [pattern.sub(new, word) for pattern, new in _RESPELLINGS if pattern.search(word)]
        for word in words
    ]
    fine, coarse = map(iter, keys_of([text for row in written for text in row], "fine", "coarse"))
    return [
        LikelyKeys([], list(islice(fine, len(row))), list(islice(coarse, len(row))))
        for row in written
    ]


def _likely(found: dict[str, float]) -> list[str]:
    threshold = _MIN_SHARE * max(found.values(), default=0)
    return [text for text, chance in found.items() if chance >= threshold]
