"""How many documents hold each candidate, and how many of those a search can see."""

import math
from dataclasses import dataclass, field


@dataclass
class Statistics:
    """`counts` gives a text's documents by field, and `visible` those that pass the filters.

    A text is a word, or several between spaces; one with no document is left out. `fields` are
    those in which a search need look. `has_unlisted` says that some documents went in without
    adding their words to the vocabulary.
    """

    fields: tuple[str, ...]
    documents: int = 0
    has_unlisted: bool = False
    counts: dict[str, dict[str, int]] = field(default_factory=dict)
    visible: dict[str, dict[str, int]] = field(default_factory=dict)

    def idf(self, count: float) -> float:
        """Return BM25's inverse document frequency of a word that so many documents hold."""
        return math.log(1 + (max(self.documents - count, 0) + 0.5) / (count + 0.5))
