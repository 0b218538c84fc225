"""Looks up pieces of words in a shipped table of hashes, many thousands at a time.

A piece's hash comes from running sums over its whole text, so no piece is ever made as a string.
The table has each script's common words, and rarer words pooled from all scripts.
"""

import zlib
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.intp]
Hashes = NDArray[np.uint64]

# The number in the file name is its format version.
FILE = Path(__file__).with_name("words-1.npz")
# The script under which the pooled words are listed.
POOLED = ""
# Distinctions that only some scripts write.
_FOLDED = str.maketrans("ēōṃṉṟḷẏ~ṅñ", "eomnrlyṁṁṁ")
_BASE, _MODULUS, _STEPS = 0x9E3779B97F4A7C15, 1 << 64, 8


class HashedText:
    """A text of sounds, whose pieces can be hashed by their positions."""

    def __init__(self, text: str) -> None:
        codes = np.frombuffer(text.translate(_FOLDED).encode("utf-32-le"), np.uint32)
        self._powers, self._inverses = (
            np.cumprod(np.array([1, base], np.uint64).repeat([1, len(codes) + 1]))
            for base in (_BASE, pow(_BASE, -1, _MODULUS))
        )
        self._sums = np.cumsum(np.insert(codes * self._powers[: len(codes)], 0, 0))

    def hashes(self, starts: Array, ends: Array, before: str = "", after: str = "") -> Hashes:
        """Return the hash of each `before + text[start:end] + after`, which add a sound at most."""
        found: Hashes = (self._sums[ends] - self._sums[starts]) * self._inverses[starts]
        if after:
            found += self._powers[ends - starts] * _code(after)
        return found * np.uint64(_BASE) + _code(before) if before else found


def commonness(hashes: Hashes, script: str) -> NDArray[np.float64]:
    """Return each piece's commonness in a script, from 1 to 12, or 0 if it is not listed there."""
    (known, values), wanted = _table(), _keys(hashes, script)
    at = np.minimum(known.searchsorted(wanted), len(known) - 1)
    return np.asarray(values[at] * (known[at] == wanted) / _STEPS)


def write_dictionary(scripts: Mapping[str, Mapping[str, float]]) -> None:
    """Write `{script: {sounds: commonness}}` into the package."""
    keys = np.concatenate([_keys(hashes_of([*words]), x) for x, words in scripts.items()])
    values = np.array([round(_STEPS * x) for words in scripts.values() for x in words.values()])
    order = np.argsort(-values, kind="stable")
    known, first = np.unique(keys[order], return_index=True)
    gaps = np.diff(known, prepend=np.uint32(0))
    np.savez_compressed(FILE, gaps=gaps, values=values[order][first].astype(np.uint8))
    _table.cache_clear()


def hashes_of(words: Sequence[str]) -> Hashes:
    """Return the hashes of whole words."""
    ends = np.cumsum([0, *map(len, words)])
    return HashedText("".join(words)).hashes(ends[:-1], ends[1:])


def _code(sound: str) -> np.uint64:
    return np.uint64(ord(sound.translate(_FOLDED)))


def _keys(hashes: Hashes, script: str) -> NDArray[np.uint32]:
    salted = (hashes + np.uint64(zlib.crc32(script.encode()))) * np.uint64(_BASE)
    return (salted >> np.uint64(32)).astype(np.uint32)


@cache
def _table() -> tuple[NDArray[np.uint32], NDArray[np.uint8]]:
    with np.load(FILE) as arrays:
        return arrays["gaps"].cumsum(dtype=np.uint32), arrays["values"]
