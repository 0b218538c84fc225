"""The runs of sounds that each language's training words hold, as Bloom filters.

The language model knows what a language sounds like, but is too small to remember its stems.
"""

import zlib
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

# The name carries the format, which covers the runs, their hashes and the symbols of sounds.
FILE = Path(__file__).parent / "models" / "seen-1.npz"
_RUN = 6
# With two hashes, one unseen run in seven passes for seen. More bits gain little and grow the file.
_BITS_A_RUN = 4
_SPREAD = 2654435761

Filter = NDArray[np.uint8]


def unseen(words: Sequence[str], language: str) -> NDArray[np.float64]:
    """Return how many runs of each word's written sounds no training word of the language has."""
    runs = [_runs(word) for word in words]
    known = _filter(language)
    places = _places([run for found in runs for run in found], 8 * len(known))
    missing = ~(known[places >> 3] >> (places & 7) & 1).all(axis=0)
    owners = np.repeat(np.arange(len(words)), [len(found) for found in runs])
    return np.bincount(owners, missing, len(words)).astype(np.float64)


def remember(words: Iterable[str]) -> Filter:
    """Return the filter of one language, given its words' written sounds."""
    runs = {run for word in words for run in _runs(word)}
    bits = np.zeros(8 * (len(runs) * _BITS_A_RUN // 8 + 1), bool)
    bits[_places(runs, len(bits))] = True
    return np.packbits(bits, bitorder="little")


@cache
def _filter(language: str) -> Filter:
    with np.load(FILE) as filters:
        known: Filter = filters[language]
    return known


def _runs(word: str) -> list[str]:
    marked = f"^^{word}$$"
    return [marked[start : start + _RUN] for start in range(max(len(marked) - _RUN, 0) + 1)]


def _places(runs: Iterable[str], size: int) -> NDArray[np.uint64]:
    hashes = np.array([zlib.crc32(run.encode()) for run in runs], np.uint64)
    both: NDArray[np.uint64] = np.stack([hashes, hashes * np.uint64(_SPREAD) >> np.uint64(24)])
    return both % np.uint64(size)
