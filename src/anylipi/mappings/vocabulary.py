"""Defines the vocabulary: a small index beside each document index, which holds its words.

From format 3 the words are packed into pages: see `storage.word_pages`. In formats 1 and 2 each
word is a document, called an entry, whose id is the word. Its keys are for the releases that wrote
those formats, which still search by them.

An alternate reading is a word too. It has the form `READING=TEXT`, as in `tshirt=t shirt`. It
sounds like the reading, and matches documents that contain the text. From format 3, a part of a
compound is an alternate of the form `PART==COMPOUND`.
"""

import secrets
from collections.abc import Mapping, Sequence
from typing import Any

from anylipi.mappings.fields import ROOT
from anylipi.mappings.metadata import VOCABULARY, role_of

# Document frequencies, as `{field: {word: count}}`. Alternate readings have the field "".
Counts = Mapping[str, Mapping[str, int]]
# Among a field's words, this one counts the documents that have any word there.
ANY_WORD = ""
# A vocabulary's documents, by id.
Sources = dict[str, dict[str, Any]]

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
# A page of words, and its numbers.
WORDS_ID = "#words:"
WORDS = "words"
_PAGE_NUMBERS = ("number", "size", "documents", "horizon")
# A page of tuning that is too large for `_meta`.
PAGE_ID = "#page:"
PAGE = "page"
# Exists while a process changes the metadata of the index whose name follows.
LOCK_ID = "#lock:"
# Of an attached name: its metadata, and how far its documents have been read. Both are JSON in the
# field METADATA. The vocabulary's own `_meta` has the name, under the key ATTACHED.
ATTACHED_ID, PROGRESS_ID, ATTACHED = "#attached", "#progress", "attached"
SUFFIX = "-vocabulary"
_ALTERNATE_SEPARATOR = "="


def alternate(reading: str, words: Sequence[str]) -> str:
    """Return the entry word for an alternate reading of adjacent words: `tshirt=t shirt`."""
    return reading + _ALTERNATE_SEPARATOR + " ".join(words)


def part_of(part: str, compound: str) -> str:
    """Return the entry word for a part of a compound: `दोसा==मसालादोसा`."""
    return part + 2 * _ALTERNATE_SEPARATOR + compound


def is_part(word: str) -> bool:
    """Say whether an entry's word is that of a compound's part."""
    return 2 * _ALTERNATE_SEPARATOR in word


def is_alternate(word: str) -> bool:
    """Say whether an entry's word is that of an alternate."""
    return _ALTERNATE_SEPARATOR in word


def reading_of(word: str) -> str:
    """Return the reading of an entry's word: `tshirt` for `tshirt=t shirt`, or else the word."""
    return word.partition(_ALTERNATE_SEPARATOR)[0]


def text_of(word: str) -> str:
    """Return an entry's text in documents: `t shirt` for `tshirt=t shirt`, or else the word."""
    return word.rpartition(_ALTERNATE_SEPARATOR)[2]


def stamp() -> dict[str, str]:
    """Return a new stamp, by which searchers see that a document was replaced."""
    return {STAMP: secrets.token_hex(8)}


def vocabulary_name(index: str) -> str:
    """Return the name for a new index's vocabulary. A role that grants `NAME*` covers both."""
    return index + SUFFIX


def needs_routing(mappings: Mapping[str, Any]) -> bool:
    """Say whether an index template has made a vocabulary require routing."""
    return bool(mappings.get("_routing", {}).get("required"))


def is_stray(mappings: Mapping[str, Any]) -> bool:
    """Say whether a cluster made this index by itself, for words sent to a deleted vocabulary."""
    fields = mappings.get("properties", {}).keys()
    return role_of(mappings) is None and (
        {WORD, FINE} <= fields or {WORDS, *_PAGE_NUMBERS} <= fields
    )


def loss_warning(name: str, index: str) -> str:
    """Return the warning that a vocabulary lacks words of its index."""
    return (
        f"The vocabulary {name!r} lacks words of the documents, so searches find less. If it was "
        f"deleted or is an older copy, `anylipi reindex --index {index} --vocabulary` rebuilds it."
    )


def vocabulary_body(version: int) -> dict[str, Any]:
    """Return the request that creates a vocabulary for an index of this format."""
    key = {"type": "keyword", "doc_values": False}
    return {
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
                **{name: {"type": "long", "index": False} for name in _PAGE_NUMBERS},
            },
        },
    }
