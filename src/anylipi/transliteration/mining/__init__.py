"""Mines pairs of words, one word in two scripts, from a sentence-aligned corpus."""

from anylipi.transliteration.mining.corpus import read_aligned
from anylipi.transliteration.mining.selection import mine

__all__ = ["mine", "read_aligned"]
