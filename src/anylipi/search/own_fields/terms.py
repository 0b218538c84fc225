"""Looks up the terms that an attached index's analyzers made of each word."""

from collections.abc import Collection
from typing import NamedTuple

from anylipi.cache import Cache
from anylipi.lexicon.words import TrieLexicon
from anylipi.mappings import term_entries as entries
from anylipi.mappings.term_entries import TermEntry
from anylipi.search import parameters as p


class OwnTerm(NamedTuple):
    """A term, or several with spaces, and its document frequency. See `TermEntry.is_glued`."""

    text: str
    documents: int
    is_glued: bool = False


class Indexed(NamedTuple):
    """How a field indexes a word that so many `documents` have, or 0 if none is known to.

    `terms` are the commonest first. `is_shared` says that other words have one of them too.
    """

    documents: int
    terms: list[OwnTerm]
    is_stop_word: bool = False
    is_shared: bool = False


class TermTable:
    """Reads a lexicon's term entries. Safe to share between threads."""

    def __init__(self, lexicon: TrieLexicon) -> None:
        self._lexicon = lexicon
        self._words = Cache[str, dict[str, Indexed]](p.CACHED_OWN_TERMS, _size)

    def of(self, field: str, word: str) -> Indexed:
        """Return how a word is indexed. An unknown one is taken to be its own term."""
        return self.load([word])[word].get(field) or Indexed(0, [OwnTerm(word, 0)])

    def load(self, words: Collection[str]) -> dict[str, dict[str, Indexed]]:
        """Look words up, which is far quicker for many at once."""
        return self._words.get_all(words, self._look_up)

    def _look_up(self, new: list[str]) -> dict[str, dict[str, Indexed]]:
        counts = self._lexicon.counts(new)
        listed = {
            word: self._starting(entries.entry_prefix(word))
            for word, own in counts.items()
            if entries.HAS_ENTRIES in own
        }
        terms = {*new, *(TermEntry.decode(x).term for row in listed.values() for x in row)}
        sums = self._lexicon.counts([*terms.difference(new), *map(entries.reverse_name, terms)])
        sums |= counts
        return {
            word: {
                field: _indexed(word, field, count, listed.get(word, {}), sums)
                for field, count in counts.get(word, {}).items()
                if field != entries.HAS_ENTRIES
            }
            for word in new
        }

    def sharing(self, field: str, word: str) -> list[str]:
        """Return the other words that have a term of this one, as a stemmer's words do."""
        indexed, found = self.of(field, word), list[str]()
        for term in indexed.terms if indexed.is_shared or not indexed.documents else ():
            prefix, name = entries.reverse_prefix(term.text), entries.reverse_name(field)
            found += (
                x.removeprefix(prefix) for x, own in self._starting(prefix).items() if name in own
            )
            as_word = self.of(field, term.text)
            if as_word.documents and term.text in (each.text for each in as_word.terms):
                found.append(term.text)
        return [each for each in dict.fromkeys(found) if each != word]

    def _starting(self, prefix: str) -> dict[str, dict[str, int]]:
        return self._lexicon.counts(self._lexicon.starting_with(prefix, p.MOST_TERM_ENTRIES)[0])


def _size(fields: dict[str, Indexed]) -> int:
    return max(sum(len(each.terms) for each in fields.values()), 1)


def _indexed(
    word: str,
    field: str,
    count: int,
    listed: dict[str, dict[str, int]],
    sums: dict[str, dict[str, int]],
) -> Indexed:
    name = entries.entry_field(field)
    own = [
        (TermEntry.decode(entry), found[name]) for entry, found in listed.items() if name in found
    ]

    def reaching(term: str) -> int:
        return sums.get(entries.reverse_name(term), {}).get(entries.reverse_name(field), 0)

    def having(term: str) -> int:
        """Count the documents of a term, with those of the word that is its own term."""
        as_word = sums.get(term, {})
        return reaching(term) + as_word.get(field, 0) * (entries.HAS_ENTRIES not in as_word)

    terms = [OwnTerm(x.term, max(n, having(x.term)), x.is_glued) for x, n in own if x.term]
    is_shared = bool(reaching(word)) or any(
        x.term and not x.is_glued and (reaching(x.term) > n or field in sums.get(x.term, ()))
        for x, n in own
    )
    # A document may have the word both bare and with more around it, so only a form that changes
    # it, and that all of its documents have, rules the word itself out.
    if all(n < count or word in x.term for x, n in own):
        terms.append(OwnTerm(word, max(count - sum(n for _, n in own), 1) + reaching(word)))
    is_stop_word = 2 * sum(n for x, n in own if not x.term) > count
    # The word alone comes first, or it's and India's could crowd out the s of S/O.
    terms.sort(key=lambda each: (each.is_glued, -each.documents))
    return Indexed(count, terms, is_stop_word, is_shared)
