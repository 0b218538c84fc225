"""Implements the `learned` method: the model scores words, and the name matcher scores names."""

import math
from collections.abc import Sequence

from anylipi.names.matcher import match_names
from anylipi.names.word_pairs import Pair, WordPairs
from anylipi.transliteration import Model
from anylipi.transliteration.model_file import NEWEST, shipped_model

# The model rounds its probabilities to this, so it is added to keep their logarithms finite.
_PRECISION = 1e-4


def of_words(pairs: Sequence[Pair], model: Model | None) -> list[float]:
    """Return, for each pair of repaired words, the probability that they are the same word."""
    if model:
        return model.match(pairs)
    # Shipped model 1 is stricter, so it is better at telling two Latin words apart.
    numbers = [1 if (a + b).isascii() else NEWEST for a, b in pairs]
    scores = {}
    for number in set(numbers):
        own = [pair for pair, each in zip(pairs, numbers, strict=True) if each == number]
        scores[number] = iter(shipped_model(number).match(own))
    return [next(scores[number]) for number in numbers]


def of_names(pairs: Sequence[Pair], model: Model | None) -> list[float]:
    """Return, for each pair of texts, the probability that they are the same name."""

    def log_odds(words: Sequence[Pair]) -> list[float]:
        return [math.log((x + _PRECISION) / (1 - x + _PRECISION)) for x in of_words(words, model)]

    return match_names(pairs, WordPairs(log_odds, model or shipped_model(NEWEST))) if pairs else []
