"""A plan: all that is known of a query's words in one index, before any weight is applied."""

import math
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from anylipi.mappings.fields import Derived
from anylipi.search.parameters import LENGTHS
from anylipi.search.parse import ParsedQuery
from anylipi.search.statistics import Statistics
from anylipi.transliteration.likely_keys import NO_KEYS, LikelyKeys

# One repaired query word, or several neighbours that a document may write as one.
Words = tuple[str, ...]


class Kind(StrEnum):
    """How a word of a document relates to a query word. The last three are matches of keys."""

    TYPED = "typed"
    SOUND = "sound"
    INFLECTION = "inflection"
    INITIALS = "initials"
    SHORT_FORM = "short form"
    JOINED = "joined"
    SPLIT = "split"
    DROPPED_VOWELS = "dropped vowels"
    TYPO = "typo"
    KNOWN_PAIR = "known pair"
    PREFIX = "prefix"
    SPELLING = "spelling"
    ISO = "modified ISO"
    SOUNDEX = "IndicSOUNDEX"

    @property
    def tier(self) -> int:
        """1 for the word and its rule keys, 2 for a learned spelling, 3 for the vocabulary."""
        return _TIERS.get(self, 3)


_TIERS = {Kind.TYPED: 1, Kind.ISO: 1, Kind.SOUNDEX: 1, Kind.SPELLING: 2}


class Variant(NamedTuple):
    """A form to look up for a query word. What it finds is of this `kind`, and loses `cost`.

    A fuzzy one finds words by their stems and coarse keys too, and if it `is_far_reaching` by keys
    that are one edit away; any other, only those with one of its own.
    `written` are more keys of a Latin or a joined word, which only the vocabulary is asked for.
    """

    word: str
    kind: Kind
    keys: LikelyKeys
    is_fuzzy: bool
    cost: float
    written: LikelyKeys = NO_KEYS
    is_far_reaching: bool = True


class Candidate(NamedTuple):
    """A word, or several between spaces, with the log-odds that a query word means it."""

    text: str
    log_odds: float
    kind: Kind


@dataclass(frozen=True)
class Expansion:
    """What a query word may stand for. It depends on no document, weight or other query word.

    `expand` gives the `variants`, the word itself first, and the `splits`: rows of parts, each part
    given by its possible fine keys. `rows` are what a document may have for it by rule. `score`
    adds the rest. `plausibility` says how much it looks like a word, and `is_barred` that a known
    pair forbids a match, which keys could not honour. `has_typos` says that typos were looked for.
    """

    words: Words
    iso: str
    soundex: str
    variants: list[Variant]
    splits: list[list[list[str]]]
    spelt_out: list[list[str]]
    rows: list[str]
    candidates: tuple[Candidate, ...] = ()
    plausibility: float = 0.0
    is_barred: bool = False
    has_typos: bool = False

    @property
    def length(self) -> int:
        """Its letters, kept within the lengths over which thresholds change."""
        return min(max(len(self.iso), LENGTHS[0]), LENGTHS[1])

    @property
    def word(self) -> str:
        """The query's words, written as one."""
        return "".join(self.words)

    @property
    def keys(self) -> LikelyKeys:
        """The spellings and keys of the word itself."""
        return self.variants[0].keys

    @property
    def key(self) -> str:
        """The likeliest of its fine keys, if it has any."""
        return next(iter(self.keys.fine), "")

    def texts(self, least: float = -math.inf) -> list[str]:
        """Return all that a document may have for it, with at least these log-odds."""
        likely = (each.text for each in self.candidates if each.log_odds >= least)
        return list(dict.fromkeys([self.word, *likely]))


class Completion(NamedTuple):
    """A word, or several between spaces, that goes on from a prefix with a `fit` of up to 1."""

    text: str
    fit: float
    is_credible: bool


class Completions(NamedTuple):
    """What an unfinished word may become. `is_whole` says that the vocabulary has no more.

    `starts` are what the items of each derived field then start with.
    """

    found: list[Completion]
    starts: dict[Derived, list[str]]
    is_whole: bool
    allows_prefix_queries: bool


@dataclass(frozen=True)
class Plan:
    """A query with the expansions of its words, and the statistics of their candidates.

    `synonyms` are what some of its words stand for by the index's rules, and `completions` those
    of the words that may be unfinished.
    """

    parsed: ParsedQuery
    expansions: dict[Words, Expansion]
    statistics: Statistics
    has_vocabulary: bool
    has_first_characters: bool
    synonyms: dict[Words, list[Candidate]] = field(default_factory=dict)
    completions: dict[Words, Completions] = field(default_factory=dict)
