"""The document frequencies of a query's candidates, and the IDF that follows from them."""

import math
from dataclasses import dataclass, field


@dataclass
class Statistics:
    """The counts for one search. A text that no document has is left out.

    - `fields`: the fields that the search needs to look in.
    - `documents`: the number of documents, before filters.
    - `has_unlisted`: whether any document was indexed without adding its words to the vocabulary.
    - `counts`: document frequencies, as `{text: {field: count}}`.
    - `visible`: the same, among the documents that pass the filters.
    """

    fields: tuple[str, ...]
    documents: int = 0
    has_unlisted: bool = False
    counts: dict[str, dict[str, int]] = field(default_factory=dict)
    visible: dict[str, dict[str, int]] = field(default_factory=dict)

    def idf(self, count: float) -> float:
        """Return BM25's IDF for a document frequency."""
        return math.log(1 + (max(self.documents - count, 0) + 0.5) / (count + 0.5))
