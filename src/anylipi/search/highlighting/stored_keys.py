"""Matches a query's key terms against the words of a hit, as the cluster did against their keys."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain, compress
from typing import Any

from anylipi.analyzer import keys_of
from anylipi.analyzer.chunks import chunks
from anylipi.mappings.fields import SPELLING_SEPARATOR, UNLISTED, Derived
from anylipi.search.ranking.terms import Term, WeightedQuery

_BY_RULE = {Derived.ISO: "modified_iso", Derived.SOUNDEX: "indic_soundex"}
_CHUNK = 50_000


def needs_spellings(query: WeightedQuery) -> bool:
    """Say whether a query matches stored spellings, which only the model could compute again."""
    return any(key.derived is Derived.SPELLING for x in query.words.values() for key in x.keys)


def stored_items(derived: Mapping[str, Any], kind: Derived, field: str) -> Iterator[str]:
    """Yield a derived field's item for each word, through all of the field's values."""
    found = derived.get(kind, {}).get(field, ())
    values = [found] if isinstance(found, str) else found
    return chain.from_iterable(x.split() for value in values for x in chunks(value, _CHUNK))


class KeyMatchers:
    """Gives each field of a page's hits a matcher. Most can share one, and so its cache."""

    def __init__(self, query: WeightedQuery) -> None:
        self._query, self._shared = query, dict[tuple[bool, bool], KeyMatcher]()

    def of(self, derived: Mapping[str, Any], field: str) -> "KeyMatcher":
        """Return the matcher for a field of the hit that has this derived object."""
        matcher = KeyMatcher(self._query, derived, field)
        if matcher.reads_spellings:
            return matcher
        return self._shared.setdefault((bool(derived), UNLISTED in derived), matcher)


class KeyMatcher:
    """Matches words against the key terms that apply to a document."""

    def __init__(self, query: WeightedQuery, derived: Mapping[str, Any], field: str) -> None:
        self._derived, self._field = derived, field
        self._keys = [
            (word, key)
            for word, weighted in query.words.items()
            for key in weighted.keys
            if UNLISTED in derived or not key.only_unlisted
            if derived or key.derived is Derived.WORD
        ]
        self.reads_spellings = any(key.derived is Derived.SPELLING for _, key in self._keys)
        self._known: dict[str, dict[str, Term]] = {}

    def matches(self, words: Collection[str]) -> dict[str, dict[str, Term]]:
        """Map each of the words that matches to its query words, each with its best key term."""
        if not self._keys:
            return {}
        if new := list(set(words).difference(self._known)):
            keys = {kind: self._keys_of(new, kind) for kind in {x.derived for _, x in self._keys}}
            self._known |= {word: {} for word in new}
            for typed, key in self._keys:
                term, matches = Term("", key.weight, key.kind, key.grade, 0), key.matcher()
                for word in compress(new, map(matches, keys[key.derived])):
                    self._known[word].setdefault(typed, term)
        return {word: found for word in words if (found := self._known[word])}

    def _keys_of(self, words: Sequence[str], kind: Derived) -> list[list[str]]:
        if kind is Derived.SPELLING:
            return [self._spellings.get(word, []) for word in words]
        return [[key] for key in (keys_of(words, _BY_RULE[kind])[0] if kind in _BY_RULE else words)]

    @cached_property
    def _spellings(self) -> dict[str, list[str]]:
        rows = (
            stored_items(self._derived, x, self._field) for x in (Derived.WORD, Derived.SPELLING)
        )
        found = defaultdict[str, list[str]](list)
        for word, spellings in set(zip(*rows, strict=False)):
            found[word] += spellings.split(SPELLING_SEPARATOR)
        return found
