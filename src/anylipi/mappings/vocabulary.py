"""Defines the vocabulary: a small index beside each document index, with one entry per word.

An entry's id is its word, so any number of writers can add the same word without duplicates.

An alternate reading is an entry too. Its word has the form `READING=TEXT`, as in `tshirt=t shirt`.
It has the keys of the reading, and matches documents that contain the text.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from anylipi.mappings.fields import ROOT
from anylipi.mappings.metadata import VOCABULARY

# The fields of an entry: the word, its phonetic keys, and the keys of its stems.
WORD = "word"
FINE = "fine"
COARSE = "coarse"
STEM_FINE = "stem_fine"
STEM_COARSE = "stem_coarse"
# The vocabulary also holds the documents below. Their ids start with `#`, which no word does.
# First, the user's own model.
MODEL_ID = "#model"
MODEL = "model"
# A copy of the index metadata, for a role that may read documents but not mappings. Existing
# indices store it under these names.
METADATA_ID = "#description"
METADATA = "description"
# A random value in the same document. It distinguishes this vocabulary from an earlier one of the
# same name.
STAMP = "stamp"
# A page of tuning that is too large for `_meta`.
PAGE_ID = "#page:"
PAGE = "page"
# Exists while a process changes the metadata of the index whose name follows.
LOCK_ID = "#lock:"
SUFFIX = "-vocabulary"
_ALTERNATE_SEPARATOR = "="


def alternate(reading: str, words: Sequence[str]) -> str:
    """Return the entry word for an alternate reading of adjacent words: `tshirt=t shirt`."""
    return reading + _ALTERNATE_SEPARATOR + " ".join(words)


def is_alternate(word: str) -> bool:
    """Say whether an entry's word is that of an alternate."""
    return _ALTERNATE_SEPARATOR in word


def reading_of(word: str) -> str:
    """Return the reading of an entry's word: `tshirt` for `tshirt=t shirt`, or else the word."""
    return word.partition(_ALTERNATE_SEPARATOR)[0]


def text_of(word: str) -> str:
    """Return an entry's text in documents: `t shirt` for `tshirt=t shirt`, or else the word."""
    return word.rpartition(_ALTERNATE_SEPARATOR)[2]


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
        # Lookups do not fetch `_source`, so compressing it costs searches nothing.
        "settings": {"index.codec": "best_compression"},
        "mappings": {
            "_meta": {ROOT: {"format": version, "role": VOCABULARY}},
            # Set explicitly, so that no index template can disable it.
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
