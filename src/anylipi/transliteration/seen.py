"""Checks a word's n-grams of sounds against a Bloom filter of each language's training words.

The language model knows what a language sounds like, but is too small to memorize its stems.
"""

import zlib
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

# The number is the format version. It covers the n-grams, their hashes and the sound symbols.
FILE = Path(__file__).parent / "models" / "seen-1.npz"
_NGRAM_LENGTH = 6
# With two hashes, one unseen n-gram in seven passes as seen. More bits gain little for their size.
_BITS_PER_NGRAM = 4
_HASH_MULTIPLIER = 2654435761

Filter = NDArray[np.uint8]


def unseen(words: Sequence[str], language: str) -> NDArray[np.float64]:
    """Return, for each word's written sounds, how many n-grams the language's words lack."""
    ngrams = [_ngrams(word) for word in words]
    known = _filter(language)
    bit_positions = _bit_positions([ngram for found in ngrams for ngram in found], 8 * len(known))
    missing = ~(known[bit_positions >> 3] >> (bit_positions & 7) & 1).all(axis=0)
    owners = np.repeat(np.arange(len(words)), [len(found) for found in ngrams])
    return np.bincount(owners, missing, len(words)).astype(np.float64)


def remember(words: Iterable[str]) -> Filter:
    """Build the Bloom filter of one language from its words' written sounds."""
    ngrams = {ngram for word in words for ngram in _ngrams(word)}
    bits = np.zeros(8 * (len(ngrams) * _BITS_PER_NGRAM // 8 + 1), bool)
    bits[_bit_positions(ngrams, len(bits))] = True
    return np.packbits(bits, bitorder="little")


@cache
def _filter(language: str) -> Filter:
    with np.load(FILE) as filters:
        known: Filter = filters[language]
    return known


def _ngrams(word: str) -> list[str]:
    marked = f"^^{word}$$"
    return [
        marked[start : start + _NGRAM_LENGTH]
        for start in range(max(len(marked) - _NGRAM_LENGTH, 0) + 1)
    ]


def _bit_positions(ngrams: Iterable[str], size: int) -> NDArray[np.uint64]:
    hashes = np.array([zlib.crc32(ngram.encode()) for ngram in ngrams], np.uint64)
    both: NDArray[np.uint64] = np.stack(
        [hashes, hashes * np.uint64(_HASH_MULTIPLIER) >> np.uint64(24)]
    )
    return both % np.uint64(size)
