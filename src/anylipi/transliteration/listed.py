"""Lists of whole words that are in use, kept as sorted hashes.

The networks know how words are spelt, and cannot tell a real word from one that might have been.
"""

import zlib
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

# The name carries the format.
FILE = Path(__file__).parent / "models" / "listed-1.npz"
# Lists of Latin words: English words and names as they are printed, and the spellings of the
# commonest Indic words. A language's code names the list of its own common words and names.
PRINTED, COMMONEST = "printed", "commonest"


def hashes(words: Iterable[str]) -> NDArray[np.uint32]:
    """Return each word's hash."""
    return np.array([zlib.crc32(word.encode()) for word in words], np.uint32)


def are_listed(words: Iterable[str], name: str) -> NDArray[np.bool_]:
    """Say of each repaired word whether the named list holds it."""
    known, wanted = _list(name), hashes(words)
    return np.searchsorted(known, wanted, "left") < np.searchsorted(known, wanted, "right")


@cache
def _list(name: str) -> NDArray[np.uint32]:
    with np.load(FILE) as lists:
        known: NDArray[np.uint32] = lists[name]
    return known
