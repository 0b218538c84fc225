"""Finds the words that complete a half-typed word, and scores how well each fits.

`madu` fits `madurai` exactly and मदुरै well. Both prefix search and autocomplete use these fits.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

from anylipi.analyzer import keys_of, script_of, sounds_of
from anylipi.analyzer.sounds import column
from anylipi.lexicon.words import Lexicon
from anylipi.mappings.fields import Derived
from anylipi.mappings.vocabulary import reading_of, text_of
from anylipi.search import parameters as p
from anylipi.search.parsing.parse import last_loose_words
from anylipi.search.planning.lattices import prefix_lattices
from anylipi.search.planning.plan import Completion, Completions, Words
from anylipi.transliteration import Model, readable

_INFORMAL = column("informal")
_LONG_VOWELS = _INFORMAL | str.maketrans("āīū", "AIU")


class Fit(NamedTuple):
    """How well a word continues a prefix.

    - `share`: from 0 to 1, where 1 means that it starts with exactly what was typed.
    - `has_key`: whether its fine key starts with the prefix's.
    - `letters`: its approximate length in Latin letters.
    """

    share: float
    has_key: bool
    letters: float


def unfinished_words(text: str) -> list[Words]:
    """Return what may be unfinished: the last word, and the last two joined (`i ph`)."""
    words = tuple(last_loose_words(text)[-2:])
    return list(dict.fromkeys([words[-1:], words])) if words else []


class Prefix:
    """A half-typed word, with its `key` and its `iso` key so far.

    `fits` has the lexicon's words that may continue it, and `is_all` says that none was left out.
    """

    def __init__(self, word: str, lexicon: Lexicon, model: Model, language: str | None) -> None:
        self.word, plain = word, readable(word)
        self._is_latin = plain.isascii() and plain.isalpha()
        (key,), (iso,) = keys_of([plain or word], "fine", "modified_iso")
        self.key, self.iso = self._open_ended(key) or word, self._open_ended(iso) or word
        self._informal = self._open_ended(_informal(word))
        self._long_vowels = _long_vowels(word)
        self.letters = len(self._informal)
        lattices = prefix_lattices(plain, lexicon.scripts, model, language) if plain else []
        scores, is_all = lexicon.completions(lattices, p.MOST_FITTED)
        literal, are_all = lexicon.starting_with(word, p.MOST_FITTED)
        self.is_all = is_all and are_all
        self.fits = self.fitted(dict.fromkeys(literal, -math.inf) | scores)

    def _open_ended(self, key: str) -> str:
        """Drop a key's final inherent `a`, since the next keystroke may be a vowel sign."""
        is_bare = not self.word.isascii() and self.word[-1].isalpha()
        return key.removesuffix("a") if is_bare and len(key) > 1 else key

    def fitted(self, scores: Mapping[str, float]) -> dict[str, Fit]:
        """Return the fit of each vocabulary word, given the score of its start in a walk."""
        words = [readable(reading) or reading for reading in map(reading_of, scores)]
        found = {}
        for (entry, score), word, key in zip(
            scores.items(), words, *keys_of(words, "fine"), strict=True
        ):
            informal, has_key = _informal(word), key.startswith(self.key)
            share = (
                1 if entry.startswith(self.word) else self._share(word, informal, has_key, score)
            )
            found[entry] = Fit(share, has_key, len(word if word.isascii() else informal))
        return found

    def _share(self, word: str, informal: str, has_key: bool, score: float) -> float:
        # A Latin prefix says much about an Indic word. Between other scripts, fewer are right.
        best = 1 if self._is_latin and not word.isascii() else p.OTHER_SCRIPT_FIT
        share = p.SAME_KEY_FIT * has_key
        if self._is_latin or script_of(self.word) != script_of(word):
            is_spelt_alike = informal.startswith((self._informal, self.word))
            share = max(
                share,
                best * max(p.RULE_FIT * is_spelt_alike, math.exp(min(score, 0) * p.FIT_SCALE)),
            )
        # Only Indic words are checked for vowel length, which Latin spellings seldom show.
        is_shortened = (
            self._long_vowels and not word.isascii() and self._long_vowels - _long_vowels(word)
        )
        return share * p.SHORTENED_FIT if is_shortened else share

    def completions(self, is_complete: bool, allows_prefix_queries: bool) -> Completions:
        """Choose the completions to search for. `is_complete` says that the lexicon lacks none."""
        has_long_key = len(self.key) >= p.SHORTEST_TELLING_KEY
        found: dict[str, Completion] = {}
        for entry, (share, has_key, _) in sorted(self.fits.items(), key=lambda x: -x[1].share):
            is_credible = share >= p.CREDIBLE_FIT or (has_key and has_long_key)
            if is_credible or share >= p.LEAST_FIT:
                found.setdefault(text_of(entry), Completion(text_of(entry), share, is_credible))
        starts = {Derived.WORD: [self.word], Derived.ISO: [self.iso]}
        if allows_prefix_queries and not is_complete:
            starts[Derived.SPELLING] = list(dict.fromkeys([self._informal, self.key]))
        return Completions(
            [*found.values()], starts, self.is_all and is_complete, allows_prefix_queries
        )


def _informal(word: str) -> str:
    """Return a word as it is commonly typed, by rule: लक्ष्मी and `laxmee` are `lakshmi`."""
    return sounds_of(readable(word)).translate(_INFORMAL) or word


def _long_vowels(word: str) -> set[int]:
    """Return the positions of the long vowels in a word's informal spelling."""
    spelling = sounds_of(readable(word)).translate(_LONG_VOWELS)
    return {position for position, letter in enumerate(spelling) if letter in "AIU"}
