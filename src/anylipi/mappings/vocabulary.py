"""The vocabulary: a small index beside each index of documents, with an entry to a distinct word.

An entry's id is its word, so any number of writers can add the same word and it is there once.
An alternate is an entry too. Its word is `READING=ROW`, as in `tshirt=t shirt`: it has the keys of
the reading, and finds the documents that have the row.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from anylipi.mappings.fields import ROOT
from anylipi.mappings.metadata import VOCABULARY

WORD = "word"
FINE = "fine"
COARSE = "coarse"
STEM_FINE = "stem_fine"
STEM_COARSE = "stem_coarse"
# No word has these ids, since `#` is no letter.
MODEL_ID = "#model"
MODEL = "model"
# A copy of the index's `_meta`, for a role that may read documents but not mappings.
METADATA_ID = "#description"
METADATA = "description"
# Beside it, a random value that tells this vocabulary from an earlier one of its name.
STAMP = "stamp"
# A page of tuning that is too large for `_meta`.
PAGE_ID = "#page:"
PAGE = "page"
SUFFIX = "-vocabulary"
_STANDS_FOR = "="


def alternate(reading: str, row: Sequence[str]) -> str:
    """Return the word of the entry for another reading of a row of words."""
    return reading + _STANDS_FOR + " ".join(row)


def is_alternate(word: str) -> bool:
    """Say whether an entry's word is that of an alternate."""
    return _STANDS_FOR in word


def reading_of(word: str) -> str:
    """Return an entry's word as it is read."""
    return word.partition(_STANDS_FOR)[0]


def text_of(word: str) -> str:
    """Return what documents have for an entry's word."""
    return word.rpartition(_STANDS_FOR)[2]


def vocabulary_name(index: str) -> str:
    """Return the name for a new index's vocabulary. A role that grants `NAME*` covers both."""
    return index + SUFFIX


def needs_routing(mappings: Mapping[str, Any]) -> bool:
    """Say whether an index template has made a vocabulary require routing."""
    return bool(mappings.get("_routing", {}).get("required"))


def vocabulary_body(version: int) -> dict[str, Any]:
    """Return the request that creates a vocabulary for an index of this format."""
    key = {"type": "keyword", "doc_values": False}
    return {
        # A lookup fetches no source, so this costs searches nothing.
        "settings": {"index.codec": "best_compression"},
        "mappings": {
            "_meta": {ROOT: {"format": version, "role": VOCABULARY}},
            # Said outright, so that no index template can say otherwise.
            "_source": {"enabled": True},
            "dynamic": False,
            "properties": {
                # Read from doc values, which is several times quicker than from the source.
                WORD: {"type": "keyword", "index": False},
                STAMP: {"type": "keyword", "index": False},
                **dict.fromkeys((FINE, COARSE, STEM_FINE, STEM_COARSE), key),
            },
        },
    }
