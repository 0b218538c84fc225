"""The learned method of comparison: the model for two words, and the name matcher for more."""

import math
from collections.abc import Sequence

from anylipi.names.matcher import match_names
from anylipi.names.word_pairs import Pair, WordPairs
from anylipi.transliteration import Model
from anylipi.transliteration.model_file import NEWEST, shipped_model

# The model's probabilities are rounded to this.
_LEAST = 1e-4


def of_words(pairs: Sequence[Pair], model: Model | None) -> list[float]:
    """Return the probability that each pair of repaired words is one word."""
    if model:
        return model.match(pairs)
    # The first model forgives less, and so is the better at telling two Latin words apart.
    numbers = [1 if (a + b).isascii() else NEWEST for a, b in pairs]
    scores = {}
    for number in set(numbers):
        own = [pair for pair, each in zip(pairs, numbers, strict=True) if each == number]
        scores[number] = iter(shipped_model(number).match(own))
    return [next(scores[number]) for number in numbers]


def of_names(pairs: Sequence[Pair], model: Model | None) -> list[float]:
    """Return the probability that each pair of texts is one name."""

    def log_odds(words: Sequence[Pair]) -> list[float]:
        return [math.log((x + _LEAST) / (1 - x + _LEAST)) for x in of_words(words, model)]

    return match_names(pairs, WordPairs(log_odds, model or shipped_model(NEWEST))) if pairs else []
