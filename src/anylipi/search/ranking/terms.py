"""The data types of a weighted query, which `weigh` makes and `build` and `highlight` read.

A `WeightedQuery` has a `WeightedWord` for each query word. That holds `Term`s, which match words
(मदुरै with weight 0.9, for `madurai`), and `KeyTerm`s, which match the keys stored with documents.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, IntEnum, auto
from typing import NamedTuple

from anylipi.mappings.fields import Derived
from anylipi.search.own_fields.rewriter import Rewriter
from anylipi.search.parsing.parse import ParsedQuery, QueryWord, Role
from anylipi.search.planning.plan import Kind, Statistics, Words
from anylipi.search.weights import Weights


class Mode(NamedTuple):
    """The options that decide which documents are hits.

    - `strict`: a hit needs a confident match of every word.
    - `all_words`: a hit needs a match of every content word.
    - `prefix`: the last word may be unfinished.
    - `fields`: search only these fields, or all if it is empty. Each may have a weight: `name^3`.
    - `min_match`: a hit needs a match of at least this share of the content words.
    """

    strict: bool = False
    all_words: bool = False
    prefix: bool = False
    fields: tuple[str, ...] = ()
    min_match: float = 0.0


class Grade(IntEnum):
    """Whether a term is enough to make a document a hit. `weigh` explains how it is decided."""

    # Not enough. It only adds to the score of a document that another query word matches.
    CONTEXT = 0
    # Enough in the second try, which is made only if the first has no hits.
    GUESS = 1
    # Enough, whatever else the index holds.
    CREDIBLE = 2


class Term(NamedTuple):
    """A word, or several with spaces, that a query word matches. The typed word has weight 1."""

    text: str
    weight: float
    kind: Kind
    grade: Grade
    log_odds: float


class KeyScope(Enum):
    """Whether a `KeyTerm` matches a document's whole key, or only its start."""

    WHOLE = auto()
    PREFIX = auto()
    # A prefix match for a cluster that forbids expensive queries. It finds fewer words.
    EXPANDED_PREFIX = auto()


class KeyTerm(NamedTuple):
    """Keys to match in one `derived` field of the documents, such as the IndicSOUNDEX field.

    With `only_unlisted`, it applies only to documents whose words are not in the vocabulary.
    """

    derived: Derived
    values: list[str]
    weight: float
    kind: Kind
    only_unlisted: bool
    grade: Grade = Grade.CREDIBLE
    scope: KeyScope = KeyScope.WHOLE

    def matcher(self) -> Callable[[Sequence[str]], bool]:
        """Return a function that says whether a document word's keys match this term."""
        values, starts = set(self.values), tuple(self.values)
        if self.scope is KeyScope.WHOLE:
            return lambda keys: not values.isdisjoint(keys)
        return lambda keys: any(key.startswith(starts) for key in keys)


class WeightedWord(NamedTuple):
    """All that one query word matches. `terms` are sorted by falling weight, and share one `idf`.

    `spelling` is the word's likeliest Latin spelling, or empty if it has none. `least` is the grade
    that a term needs to make a hit in this try.
    """

    terms: list[Term]
    keys: list[KeyTerm]
    idf: float
    spelling: str
    least: Grade

    def hit_terms(self) -> list[Term]:
        """Return the terms that can make a document a hit."""
        return [term for term in self.terms if term.grade >= self.least]

    def hit_keys(self) -> list[KeyTerm]:
        """Return the key terms that can make a document a hit."""
        return [key for key in self.keys if key.grade >= self.least]


@dataclass(frozen=True)
class WeightedQuery:
    """A plan with weights applied. It has only terms that the index has.

    - `fields`: the weight of each searched field.
    - `words`: the terms of each word to find, by its repaired form.
    - `excluded`: the same for the words to exclude.
    - `joins`: terms that match several adjacent query words at once, as ಶಿವಕುಮಾರ್ matches `shiv
      kumar`.
    - `has_first_characters`: whether words can be searched by first character, to match initials.
    - `is_guessing`: whether it is the second try, in which guesses make hits.
    - `rewriter`: as in a plan. With one, each word is also searched as typed, in every field.
    - `relations`: as in a plan.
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
    is_guessing: bool
    rewriter: Rewriter | None = None
    relations: Collection[str] = ()

    @property
    def can_match(self) -> bool:
        """Whether it has any term that can make a hit, or only excludes."""
        if not self.words:
            return True
        return bool(self.joins) or any(x.hit_terms() or x.hit_keys() for x in self.words.values())

    def requires(self, word: QueryWord) -> bool:
        """Say whether every hit must match this word."""
        if word.role is Role.TITLE or (self.rewriter and word.word in self.rewriter.stop_words):
            return False
        return word.role is not Role.FUNCTION if self.mode.all_words else self.mode.strict

    def counted_words(self) -> list[str]:
        """Return the distinct words that `min_match` is a share of."""
        stop_words = self.rewriter.stop_words if self.rewriter else ()
        content = (each.word for each in self.parsed.wanted() if each.role is Role.CONTENT)
        return [word for word in dict.fromkeys(content) if word not in stop_words]

    def fields_with(self, term: Term) -> Collection[str]:
        """Return the fields in which a term may match."""
        if self.rewriter and term.kind is Kind.TYPED:
            return self.fields
        return self.statistics.visible.get(term.text, ())

    def joined(self, *words: str) -> list[Term]:
        """Return the terms of all `joins` that include these adjacent query words."""
        return [
            term
            for row, terms in self.joins.items()
            if any(row[start : start + len(words)] == words for start in range(len(row)))
            for term in terms
        ]

    def segmentations(self, words: Sequence[str]) -> Iterator[list[Words]]:
        """Yield each way to group a phrase's words into `joins`, with the unjoined way first.

        For `shiv kumar ji` these may be `shiv | kumar | ji` and `shiv kumar | ji`.
        """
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
