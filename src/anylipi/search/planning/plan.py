"""The data types of a plan: all that is known about a query before any weight is applied.

A `Plan` has an `Expansion` for each query word. An expansion has `Variant`s, for which the lexicon
is walked, and `Candidate`s, which are the index words that were found. For `laxmi`, the
variants are `laxmi` and `lakshmi`, and लक्ष्मी is a candidate.
"""

import math
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from anylipi.mappings.fields import Derived
from anylipi.search.dsl import idf
from anylipi.search.own_fields.rewriter import Rewriter
from anylipi.search.parameters import GOOD_LOG_ODDS, LENGTHS
from anylipi.search.parsing.parse import ParsedQuery

# One repaired query word, or adjacent words that a document may write as one: ("ram", "prasad").
Words = tuple[str, ...]
# Document frequencies, as `{text: {field: count}}`.
Frequencies = dict[str, dict[str, int]]


class Kind(StrEnum):
    """How a document's word relates to a query word. `hits.Match` explains each value.

    The values are public, as `Match.kind`. The last three come from `key_matching`.
    """

    TYPED = "typed"
    SOUND = "sound"
    INFLECTION = "inflection"
    INITIALS = "initials"
    SHORT_FORM = "short form"
    JOINED = "joined"
    SPLIT = "split"
    COMPOUND = "compound"
    DROPPED_VOWELS = "dropped vowels"
    TYPO = "typo"
    KNOWN_PAIR = "known pair"
    PREFIX = "prefix"
    SPELLING = "spelling"
    ISO = "modified ISO"
    SOUNDEX = "IndicSOUNDEX"

    @property
    def tier(self) -> int:
        """1 for the word or a rule-based key, 2 for a model's spelling, 3 for query expansion."""
        return _TIERS.get(self, 3)


_TIERS = {Kind.TYPED: 1, Kind.ISO: 1, Kind.SOUNDEX: 1, Kind.SPELLING: 2}


class Variant(NamedTuple):
    """One form of a query word to walk for: the word itself, its stem, a known partner and so on.

    Its candidates get its `kind`, and lose `cost` in log-odds. One that `is_fuzzy` is walked for
    further, and matches the stems of words too.
    """

    word: str
    kind: Kind
    cost: float = 0.0
    is_fuzzy: bool = False


class Candidate(NamedTuple):
    """A word that documents may have for a query word, with the log-odds that it is the same.

    `text` may be several words with spaces between them, such as राम प्रसाद for `ramprasad`.
    `log_odds` say how alike the two sound, and rank it. `confidence` is the verifier's log-odds,
    which decide whether it is credible. A guess has none.
    """

    text: str
    log_odds: float
    kind: Kind
    confidence: float = -math.inf

    @classmethod
    def by_rule(cls, text: str, log_odds: float, kind: Kind) -> "Candidate":
        """Return a candidate that needs no verifying."""
        return cls(text, log_odds, kind, log_odds)

    def less(self, cost: float) -> "Candidate":
        """Return it with a penalty."""
        return self._replace(log_odds=self.log_odds - cost, confidence=self.confidence - cost)


@dataclass(frozen=True)
class Expansion:
    """All that a query word may match. It depends on no weight, filter or other query word.

    - `words`: the query word, or adjacent words that are tried as one.
    - `iso` and `key`: its modified ISO key and its fine key.
    - `variants`: its forms, with the word itself first.
    - `plausibility`: after a deep walk, its log-probability per letter, which is low for nonsense.
    - `candidates`: the matching words, best first.
    - `is_barred`: whether a never-pair removed a candidate. Key matching is then turned off, since
      it would find that word again.
    - `is_listed`: after a deep walk, whether it is in the table of real words.
    """

    words: Words
    iso: str
    key: str
    variants: list[Variant]
    plausibility: float = 0.0
    candidates: tuple[Candidate, ...] = ()
    is_barred: bool = False
    is_listed: bool = False

    @property
    def length(self) -> int:
        """Its length in modified ISO, clamped to the range in which thresholds depend on it."""
        return min(max(len(self.iso), LENGTHS[0]), LENGTHS[1])

    @property
    def word(self) -> str:
        """The query's words, written as one."""
        return "".join(self.words)

    def texts(self, least: float = -math.inf) -> list[str]:
        """Return the word itself and its distinct candidates with log-odds of at least `least`."""
        likely = (each.text for each in self.candidates if each.log_odds >= least)
        return list(dict.fromkeys([self.word, *likely]))

    def good_texts(self) -> list[str]:
        """Return the words that show it to be spelt correctly, if the index has any of them."""
        # A short form proves nothing: `kr` is Kumar, but may also be kar.
        doubtful = (Kind.DROPPED_VOWELS, Kind.SHORT_FORM, Kind.SPLIT, Kind.COMPOUND)
        good = (x for x in self.candidates if x.log_odds >= GOOD_LOG_ODDS and x.confidence >= 0)
        return [self.word, *(each.text for each in good if each.kind not in doubtful)]


class Keys(NamedTuple):
    """A word's likeliest Latin `spellings`, and its keys.

    `readings` has the ISO keys that it may have in other scripts, each with its chance from 0 to 1.
    """

    spellings: list[str]
    fine: list[str]
    iso: str
    soundex: str
    readings: dict[str, float]


class Completion(NamedTuple):
    """A word, or several with spaces, that continues a prefix. `fit` is from 0 to 1."""

    text: str
    fit: float
    is_credible: bool


class Completions(NamedTuple):
    """The completions that were `found` for an unfinished word.

    `is_whole` says that no limit cut the list short. If one did, documents are also searched by
    prefix, and `starts` has the prefixes to use in each derived field.
    """

    found: list[Completion]
    starts: dict[Derived, list[str]]
    is_whole: bool
    allows_prefix_queries: bool


@dataclass(frozen=True)
class Statistics:
    """The counts for one search. A text that no document has is left out.

    - `fields`: the fields that the search needs to look in.
    - `documents`: the number of documents that were counted.
    - `has_unlisted`: whether any document was indexed without adding its words to the vocabulary.
    - `counts`: document frequencies, which no filter changes.
    - `visible`: the texts that the query DSL may name, with the fields to name them in.
    """

    fields: tuple[str, ...]
    documents: int
    has_unlisted: bool
    counts: Frequencies
    visible: Frequencies

    def idf(self, count: float) -> float:
        """Return BM25's IDF for a document frequency."""
        return idf(count, self.documents)


class Plan(NamedTuple):
    """A parsed query with its words' expansions and their candidates' document frequencies.

    - `guesses`: the expansions of a deep walk, for the words that may need them.
    - `synonyms`: candidates from synonym rules and conventions, by the words that triggered them.
    - `completions`: in a prefix search, those of the last word, and of the last two words joined.
    - `keys`: each word's keys, if some documents can be matched only by those.
    - `spellings`: the likeliest Latin spelling of each word that may be part of a name.
    - `has_vocabulary`: whether the vocabularies have all the words that were added to them.
    - `has_first_characters`: whether words can be searched by first character, to match initials.
    - `rewriter`: for the query DSL, if some documents are searched through their own fields.
    - `relations`: the words such as S/O and पत्नी that the index has, with the genitives.
    """

    parsed: ParsedQuery
    expansions: dict[Words, Expansion]
    guesses: dict[Words, Expansion]
    synonyms: dict[Words, list[Candidate]]
    completions: dict[Words, Completions]
    statistics: Statistics
    keys: dict[str, Keys]
    spellings: dict[str, str]
    has_vocabulary: bool
    has_first_characters: bool
    rewriter: Rewriter | None = None
    relations: tuple[str, ...] = ()
