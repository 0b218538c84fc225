"""Word against word: keys, similarity measures and look-up in a word list. It needs no cluster.

`analyze`, `compare` and `Lexicon` take text as people write it. The plain measures take words that
`anylipi.analyzer.repair` has repaired.
"""

from anylipi.similarity.analysis import Analysis, analyze
from anylipi.similarity.comparison import METHODS, Comparison, compare, compare_all
from anylipi.similarity.features import feature_similarity
from anylipi.similarity.lexicon import Lexicon, Match
from anylipi.similarity.silpa import SilpaResult, silpa_compare, silpa_soundex
from anylipi.similarity.xrphonetic import xrphonetic_edit, xrphonetic_similarity

__all__ = [
    "METHODS",
    "Analysis",
    "Comparison",
    "Lexicon",
    "Match",
    "SilpaResult",
    "analyze",
    "compare",
    "compare_all",
    "feature_similarity",
    "silpa_compare",
    "silpa_soundex",
    "xrphonetic_edit",
    "xrphonetic_similarity",
]
