"""Compares two words, and looks words up in a word list by sound. It needs no cluster.

`compare` and `Lexicon` take text as people write it. The other functions take words that
`anylipi.analyzer.repair` has repaired. `analyze`, `Analysis` and `silpa_soundex` belong to
`anylipi.analyzer`, and are here too because they were released under this path.
"""

from anylipi.analyzer import Analysis, analyze, silpa_soundex
from anylipi.similarity.comparison import METHODS, Comparison, compare, compare_all
from anylipi.similarity.features import feature_similarity
from anylipi.similarity.lexicon import Lexicon, SimilarWord
from anylipi.similarity.silpa import SilpaResult, silpa_compare
from anylipi.similarity.word_lists import read_word_list
from anylipi.similarity.xrphonetic import xrphonetic_edit, xrphonetic_similarity

# The released name of `SimilarWord`.
Match = SimilarWord

__all__ = [
    "METHODS",
    "Analysis",
    "Comparison",
    "Lexicon",
    "Match",
    "SilpaResult",
    "SimilarWord",
    "analyze",
    "compare",
    "compare_all",
    "feature_similarity",
    "read_word_list",
    "silpa_compare",
    "silpa_soundex",
    "xrphonetic_edit",
    "xrphonetic_similarity",
]
