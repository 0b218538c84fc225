"""The runs of sounds in each language's training words, and common Latin words, as Bloom filters.

The language model knows what a language sounds like, but is too small to remember its stems.
"""

import zlib
from collections.abc import Collection, Iterable, Sequence
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

# The name carries the format, which covers the runs, their hashes and the symbols of sounds.
FILE = Path(__file__).parent / "models" / "seen-1.npz"
# Filters of whole Latin words: English words and names as lists print them, and the spellings of
# the commonest and of the next commonest Indic words.
PRINTED, COMMONEST, COMMON = "printed", "commonest", "common"
_RUN = 6
# With two hashes, one unseen run in seven passes for seen. More bits gain little and grow the file.
_BITS_A_RUN = 4
# And one unlisted word in seventy for listed.
_BITS_A_WORD = 16
_SPREAD = 2654435761

Filter = NDArray[np.uint8]


def unseen(words: Sequence[str], language: str) -> NDArray[np.float64]:
    """Return how many runs of each word's written sounds no training word of the language has."""
    runs = [_runs(word) for word in words]
    missing = ~are_listed([run for found in runs for run in found], language)
    owners = np.repeat(np.arange(len(words)), [len(found) for found in runs])
    return np.bincount(owners, missing, len(words)).astype(np.float64)


def are_listed(items: Sequence[str], name: str) -> NDArray[np.bool_]:
    """Say of each run or whole word whether the named filter holds it."""
    known = _filter(name)
    places = _places(items, 8 * len(known))
    return np.asarray((known[places >> 3] >> (places & 7) & 1).all(axis=0))


def remember(words: Iterable[str]) -> Filter:
    """Return the filter of one language, given its words' written sounds."""
    return filter_of({run for word in words for run in _runs(word)}, _BITS_A_RUN)


def filter_of(items: Collection[str], bits_each: int = _BITS_A_WORD) -> Filter:
    """Return a filter that holds these distinct items."""
    bits = np.zeros(8 * (len(items) * bits_each // 8 + 1), bool)
    bits[_places(items, len(bits))] = True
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
