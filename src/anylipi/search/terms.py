"""A query's weighted terms: what `weigh` makes, and what `build` and `highlight` read."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, IntEnum, auto
from typing import NamedTuple

from anylipi.mappings.fields import Derived
from anylipi.search.parse import ParsedQuery, QueryWord, Role
from anylipi.search.plan import Kind, Words
from anylipi.search.statistics import Statistics
from anylipi.search.weights import Weights


class Mode(NamedTuple):
    """`strict` needs a confident match of every word; `all_words`, a match of each content word.

    With `prefix` the last word may be unfinished. Any `fields` are the only ones that are searched.
    """

    strict: bool = False
    all_words: bool = False
    prefix: bool = False
    fields: tuple[str, ...] = ()


class Grade(IntEnum):
    """How far a term is trusted."""

    # It adds to a hit that another query word has made, and makes none itself.
    CONTEXT = 0
    # It makes a hit, since the search can see no much better match.
    GUESS = 1
    # It makes a hit whatever else the index holds.
    CREDIBLE = 2


class Term(NamedTuple):
    """A word, or several between spaces, that a query word matches. The typed word weighs 1."""

    text: str
    weight: float
    kind: Kind
    grade: Grade
    log_odds: float


class KeyScope(Enum):
    """How much of a document's key must be the query's."""

    WHOLE = auto()
    PREFIX = auto()
    # The same on a cluster that allows no expensive queries, where it finds fewer words.
    EXPANDED_PREFIX = auto()


class KeyTerm(NamedTuple):
    """Keys that a word matches by. Some hold only for documents that the vocabulary lacks."""

    derived: Derived
    values: list[str]
    weight: float
    kind: Kind
    only_unlisted: bool
    reach: KeyScope = KeyScope.WHOLE

    def matcher(self) -> Callable[[Sequence[str]], bool]:
        """Return a test of whether a word that has some keys is matched."""
        values, starts = set(self.values), tuple(self.values)
        if self.reach is KeyScope.WHOLE:
            return lambda keys: not values.isdisjoint(keys)
        return lambda keys: any(key.startswith(starts) for key in keys)


class WeightedWord(NamedTuple):
    """All that one query word matches, the heaviest term first. They share the one `idf`.

    `spelling` is the word's likeliest in Latin letters, if it has one.
    """

    terms: list[Term]
    keys: list[KeyTerm]
    idf: float
    spelling: str

    def hit_terms(self) -> list[Term]:
        """Return the terms that make a hit."""
        return [term for term in self.terms if term.grade > Grade.CONTEXT]


@dataclass(frozen=True)
class WeightedQuery:
    """A plan under some weights. It names only terms that a document in sight has.

    `words` are those that are wanted, and `excluded` those that are not. `joins` has the terms that
    write several neighbours as one. `fields` gives each searched field's weight, and
    `has_first_characters` says that the index can be searched by those.
    """

    parsed: ParsedQuery
    statistics: Statistics
    weights: Weights
    mode: Mode
    fields: dict[str, float]
    words: dict[str, WeightedWord]
    excluded: dict[str, WeightedWord]
    joins: dict[Words, list[Term]]
    has_first_characters: bool

    def requires(self, word: QueryWord) -> bool:
        """Say whether every hit must match this word."""
        if word.role is Role.TITLE:
            return False
        return word.role is not Role.FUNCTION if self.mode.all_words else self.mode.strict

    def joined(self, *words: str) -> list[Term]:
        """Return the terms that write these neighbours as one word, or as part of one."""
        return [
            term
            for row, terms in self.joins.items()
            if any(row[start : start + len(words)] == words for start in range(len(row)))
            for term in terms
        ]

    def segmentations(self, words: Sequence[str]) -> Iterator[list[Words]]:
        """Yield each way to read a phrase with some of its words joined, the plain way first."""
        start = next((n for n in range(len(words)) if self._joins_at(words[n:])), len(words))
        before: list[Words] = [(word,) for word in words[:start]]
        if start == len(words):
            yield before
            return
        for row in [(words[start],), *self._joins_at(words[start:])]:
            for rest in self.segmentations(words[start + len(row) :]):
                yield [*before, row, *rest]

    def _joins_at(self, words: Sequence[str]) -> list[Words]:
        return [row for row in self.joins if row == tuple(words[: len(row)])]
