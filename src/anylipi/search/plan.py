"""The data types of a plan: all that is known about a query before any weight is applied.

A `Plan` has an `Expansion` for each query word. An expansion has `Variant`s, which are looked up in
the vocabulary, and `Candidate`s, which are the index words that were found. For `laxmi`, the
variants are `laxmi` and `lakshmi`, and लक्ष्मी is a candidate.
"""

import math
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from anylipi.mappings.fields import Derived
from anylipi.search.parameters import LENGTHS
from anylipi.search.parse import ParsedQuery
from anylipi.search.statistics import Statistics
from anylipi.transliteration.likely_keys import NO_KEYS, LikelyKeys

# One repaired query word, or adjacent words that a document may write as one: ("ram", "prasad").
Words = tuple[str, ...]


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
    """One form of a query word to look up: the word itself, its stem, a known partner and so on.

    - `kind` and `cost`: the kind of the candidates that it finds, and the penalty on their
      log-odds.
    - `keys`: its spellings and keys.
    - `is_fuzzy`: whether it is also matched with entries' stems, coarse keys and keys one edit
      away. Otherwise it needs an exact key; see `lookup`.
    - `written`: extra keys, which are only used in the lookup. A Latin word has those of its
      back-transliterations, and joined words have their coarse keys.
    - `allows_edits`: False leaves out the keys one edit away, for a word that nobody typed.
    """

    word: str
    kind: Kind
    keys: LikelyKeys
    is_fuzzy: bool
    cost: float
    written: LikelyKeys = NO_KEYS
    allows_edits: bool = True


class Candidate(NamedTuple):
    """A word that documents may have for a query word, with the log-odds that it is the same.

    `text` may be several words with spaces between them, such as राम प्रसाद for `ramprasad`.
    """

    text: str
    log_odds: float
    kind: Kind


@dataclass(frozen=True)
class Expansion:
    """All that a query word may match. It depends on no weight, filter or other query word.

    `expand` fills in these:

    - `words`: the query word, or adjacent words that are tried as one.
    - `iso` and `soundex`: its modified ISO and IndicSOUNDEX keys.
    - `variants`: the forms to look up, with the word itself first.
    - `splits`: the ways to cut it in two. Each has a list of fine keys for each part.
    - `spelt_out`: if it may be an acronym, the fine keys of each letter's name.
    - `literals`: texts to search for exactly, such as `1 50 000` for `150000`.

    `candidates.score_candidates` and `score_typos` fill in the rest:

    - `candidates`: the matching words, with their log-odds.
    - `plausibility`: its log-probability per letter, which is low for nonsense.
    - `is_barred`: whether a never-pair removed a candidate. Key matching is then turned off, since
      it would find that word again.
    - `has_typos`: whether typo candidates have been looked for.
    """

    words: Words
    iso: str
    soundex: str
    variants: list[Variant]
    splits: list[list[list[str]]]
    spelt_out: list[list[str]]
    literals: list[str]
    candidates: tuple[Candidate, ...] = ()
    plausibility: float = 0.0
    is_barred: bool = False
    has_typos: bool = False

    @property
    def length(self) -> int:
        """Its length in modified ISO, clamped to the range in which thresholds depend on it."""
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
        """Return the word itself and its distinct candidates with log-odds of at least `least`."""
        likely = (each.text for each in self.candidates if each.log_odds >= least)
        return list(dict.fromkeys([self.word, *likely]))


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
class Plan:
    """A parsed query with its words' expansions and their candidates' document frequencies.

    - `has_vocabulary`: whether every searched index has a readable vocabulary.
    - `has_first_characters`: whether words can be searched by first character, to match initials.
    - `synonyms`: candidates from the index's synonym rules, by the query words that triggered them.
    - `completions`: in a prefix search, those of the last word, and of the last two words joined.
    """

    parsed: ParsedQuery
    expansions: dict[Words, Expansion]
    statistics: Statistics
    has_vocabulary: bool
    has_first_characters: bool
    synonyms: dict[Words, list[Candidate]] = field(default_factory=dict)
    completions: dict[Words, Completions] = field(default_factory=dict)
