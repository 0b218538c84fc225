"""Defines how the vocabulary of an attached index records the terms that its words are indexed as.

Most words are their own term, and have no entry. Under the `hindi` analyzer लड़कों is the term लडक,
and under `standard` the words 5 and kg of `5kg` are glued into one term. An entry is counted like a
word, under its field's name with a tab before it. It starts with a tab too, which no word does.
"""

from collections import Counter
from collections.abc import MutableMapping
from typing import NamedTuple

_TAB = "\t"
# The lexicon adds entries from terms back to words. They start with this, and are never stored.
_REVERSE = "\r"
# In the lexicon, a word that has entries is also counted in this field.
HAS_ENTRIES = _TAB


class TermEntry(NamedTuple):
    """One way in which a `word` is indexed.

    `term` is empty for a stop word, and has spaces if the analyzer cuts the word into several. One
    that `is_glued` covers another word too.
    """

    word: str
    term: str
    is_glued: bool = False

    def encode(self) -> str:
        """Return the entry as the vocabulary has it."""
        return entry_prefix(self.word) + self.term + _TAB * self.is_glued

    @classmethod
    def decode(cls, entry: str) -> "TermEntry":
        """Read an entry."""
        _, word, term, *glued = entry.split(_TAB)
        return cls(word, term, bool(glued))


def is_entry(word: str) -> bool:
    """Say whether something that the lexicon lists is an entry, and so no word."""
    return word.startswith((_TAB, _REVERSE))


def entry_field(field: str) -> str:
    """Return the name under which a field's entries are counted."""
    return _TAB + field


def entry_prefix(word: str) -> str:
    """Return what all the entries of a word start with."""
    return _TAB + word + _TAB


def reverse_name(name: str) -> str:
    """Return the name of a field's reverse entries, or of the sum of those of a term."""
    return _REVERSE + name


def reverse_prefix(term: str) -> str:
    """Return what the reverse entries of a term start with. The rest of each is a word."""
    return _REVERSE + term + _TAB


def add_reverse_entries(counts: MutableMapping[str, Counter[str]]) -> None:
    """Derive the reverse entries and `HAS_ENTRIES` from the entries in these counts."""
    for name in [x for x in counts if x == HAS_ENTRIES or x.startswith(_REVERSE)]:
        del counts[name]
    for name in [x for x in counts if x.startswith(_TAB) and counts[x]]:
        reverse, marked = Counter[str](), counts.setdefault(HAS_ENTRIES, Counter())
        for entry, count in counts[name].items():
            word, term, is_glued = TermEntry.decode(entry)
            marked[word] = 1
            if term and not is_glued:
                reverse[reverse_name(term)] += count
                reverse[reverse_prefix(term) + word] = count
        if reverse:
            counts[reverse_name(name.removeprefix(_TAB))] = reverse
