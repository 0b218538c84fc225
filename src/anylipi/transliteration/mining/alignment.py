"""Aligns the words of parallel sentences with IBM Model 1, both ways, and a phonetic prior."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from rapidfuzz import process
from rapidfuzz.distance import Indel

from anylipi.analyzer import keys_of

Indices = NDArray[np.intp]
Floats = NDArray[np.float64]

ITERATIONS = 5
# A name that occurs once could align with any other rare word of its sentence, so only its sound
# can decide. Words that sound the same are this many times likelier to be aligned.
SOUND_PRIOR = 50.0
# The prior uses this power of the similarity, so that a chance resemblance gains almost nothing.
SOUND_SHARPNESS = 6
# The weight of Model 1's NULL word, which absorbs the words that have no translation.
EMPTY_WEIGHT = 1e-3


class AlignedWords(NamedTuple):
    """Two aligned words, and the probability that the first translates as the second."""

    first: str
    second: str
    probability: float


def align_words(sentences: Sequence[tuple[Sequence[str], Sequence[str]]]) -> list[AlignedWords]:
    """Return the word pairs that are each other's best in some sentence. No side may be empty."""
    words = list(dict.fromkeys(word for pair in sentences for side in pair for word in side))
    numbers = {word: number for number, word in enumerate(words)}
    first_words, second_words = (
        np.array([numbers[word] for pair in sentences for word in pair[side]]) for side in (0, 1)
    )
    first_tokens, second_tokens = _cells(sentences)
    cell_codes = first_words[first_tokens] * len(words) + second_words[second_tokens]
    codes, pairs = np.unique(cell_codes, return_inverse=True)
    firsts, seconds = np.divmod(codes, len(words))
    prior = _sound_prior(words, firsts, seconds)[pairs]
    forward, chosen = _model_one(pairs, firsts, second_tokens, prior)
    _, chosen_back = _model_one(pairs, seconds, first_tokens, prior)
    return [
        AlignedWords(words[firsts[pair]], words[seconds[pair]], float(forward[pair]))
        for pair in dict.fromkeys(pairs[chosen & chosen_back].tolist())
    ]


def _cells(sentences: Sequence[tuple[Sequence[str], Sequence[str]]]) -> tuple[Indices, Indices]:
    """Return the token numbers of every cell: a token, with a token of the translated sentence."""
    rows, columns = [], []
    row = column = 0
    for first, second in sentences:
        rows.append(np.repeat(np.arange(row, row + len(first)), len(second)))
        columns.append(np.tile(np.arange(column, column + len(second)), len(first)))
        row, column = row + len(first), column + len(second)
    return np.concatenate(rows), np.concatenate(columns)


def _sound_prior(words: Sequence[str], firsts: Indices, seconds: Indices) -> Floats:
    similarity = np.zeros(len(firsts))
    both = keys_of(words, "coarse", "fine")
    for keys in (np.array(found, dtype=object) for found in both):
        similarity += process.cpdist(
            keys[firsts], keys[seconds], scorer=Indel.normalized_similarity
        )
    return 1 + SOUND_PRIOR * (similarity / len(both)) ** SOUND_SHARPNESS


def _model_one(
    pairs: Indices, sources: Indices, targets: Indices, prior: Floats
) -> tuple[Floats, NDArray[np.bool_]]:
    """Return P(target | source) for each word pair, and which cells are their target's best.

    `pairs` and `targets` give each cell's word pair and target token; `sources`, each pair's word.
    """
    probability = np.ones(len(sources))
    for _ in range(ITERATIONS):
        weights = probability[pairs] * prior
        shares = weights / (np.bincount(targets, weights) + EMPTY_WEIGHT)[targets]
        counts = np.bincount(pairs, shares)
        probability = counts / np.bincount(sources, counts)[sources]
    weights = probability[pairs] * prior
    best = np.zeros(targets.max() + 1)
    np.maximum.at(best, targets, weights)
    return probability, weights == best[targets]
