"""A plan: all that is known of a query's words in one index, before any weight is applied."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from anylipi.search.statistics import Statistics
from anylipi.search.syntax import Parsed


class Kind(StrEnum):
    """How a word of a document relates to a query word. The last three are matches of keys."""

    TYPED = "typed"
    SOUND = "sound"
    INFLECTION = "inflection"
    INITIALS = "initials"
    JOINED = "joined"
    SPLIT = "split"
    DROPPED_VOWELS = "dropped vowels"
    TYPO = "typo"
    KNOWN_PAIR = "known pair"
    SPELLING = "spelling"
    ISO = "modified ISO"
    SOUNDEX = "IndicSOUNDEX"

    @property
    def tier(self) -> int:
        """1 for the word and its rule keys, 2 for a learned spelling, 3 for the vocabulary."""
        if self in (Kind.TYPED, Kind.ISO, Kind.SOUNDEX):
            return 1
        return 2 if self is Kind.SPELLING else 3


class Candidate(NamedTuple):
    """A word of the index, with the log odds that it is what a query word means."""

    word: str
    odds: float
    kind: Kind


@dataclass
class Term:
    """A distinct word of a query, its keys, and what it may stand for.

    Each of `splits` is a row of words that together spell it; each place in the row has choices.
    `barred` says that a known pair forbids one of its matches, which keys could not honour.
    `plausibility` says how much it looks like a word, and is 0 if a good match settles that.
    """

    word: str
    iso: str
    soundex: str
    spellings: list[str]
    fine: list[str]
    candidates: list[Candidate] = field(default_factory=list)
    splits: list[list[list[str]]] = field(default_factory=list)
    barred: bool = False
    plausibility: float = 0.0


@dataclass(frozen=True)
class Plan:
    """`joins` gives, for neighbouring query words, the single words that spell them together."""

    parsed: Parsed
    terms: dict[str, Term]
    joins: dict[tuple[str, ...], list[Candidate]]
    statistics: Statistics
    has_vocabulary: bool
