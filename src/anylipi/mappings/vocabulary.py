"""The vocabulary: a small index beside each index of documents, with an entry to a distinct word.

An entry's id is its word, so any number of writers can add the same word and it is there once.
"""

from typing import Any

from anylipi.mappings.description import VOCABULARY
from anylipi.mappings.fields import ROOT

WORD = "word"
FINE = "fine"
COARSE = "coarse"
STEM_FINE = "stem_fine"
STEM_COARSE = "stem_coarse"
# No word has these ids, since `#` is no letter.
MODEL_ID = "#model"
MODEL = "model"
# A copy of the index's `_meta`, for a role that may read documents but not mappings.
DESCRIPTION_ID = "#description"
DESCRIPTION = "description"
SUFFIX = "-vocabulary"


def vocabulary_name(index: str) -> str:
    """Return the name for a new index's vocabulary. A role that grants `NAME*` covers both."""
    return index + SUFFIX


def vocabulary_body(version: int) -> dict[str, Any]:
    """Return the request that creates a vocabulary for an index of this format."""
    key = {"type": "keyword", "doc_values": False}
    return {
        "mappings": {
            "_meta": {ROOT: {"format": version, "role": VOCABULARY}},
            # Said outright, so that no index template can say otherwise.
            "_source": {"enabled": True},
            "dynamic": False,
            "properties": {
                # Read from doc values, which is several times quicker than from the source.
                WORD: {"type": "keyword", "index": False},
                **dict.fromkeys((FINE, COARSE, STEM_FINE, STEM_COARSE), key),
            },
        }
    }
