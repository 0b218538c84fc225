"""Checks words against the shipped lists of real words, which are stored as sorted hashes.

The networks know how words are spelt, but cannot tell a real word from a plausible one.
"""

import zlib
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

# The number in the file name is its format version.
FILE = Path(__file__).parent / "models" / "listed-1.npz"
# The two lists of Latin words. PRINTED has English words, and names as they are printed. COMMONEST
# has spellings of the commonest Indic words. Each language also has a list of its own common words
# and names, under its code.
PRINTED, COMMONEST = "printed", "commonest"


def hashes(words: Iterable[str]) -> NDArray[np.uint32]:
    """Return each word's hash."""
    return np.array([zlib.crc32(word.encode()) for word in words], np.uint32)


def are_listed(words: Iterable[str], name: str) -> NDArray[np.bool_]:
    """Return, for each repaired word, whether it is in the named list."""
    known, wanted = _list(name), hashes(words)
    return np.searchsorted(known, wanted, "left") < np.searchsorted(known, wanted, "right")


@cache
def _list(name: str) -> NDArray[np.uint32]:
    with np.load(FILE) as lists:
        known: NDArray[np.uint32] = lists[name]
    return known
