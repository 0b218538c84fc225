"""Finds the words that complete a half-typed word, and scores how well each fits.

`madu` fits `madurai` exactly and मदुरै well. Both prefix search and autocomplete use these fits.
"""

from collections.abc import Sequence
from typing import NamedTuple

import regex
from rapidfuzz.distance import OSA

from anylipi.analyzer import keys_of, script_of, sounds_of
from anylipi.analyzer.sounds import column
from anylipi.lexicon.words import TrieLexicon
from anylipi.mappings.fields import Derived
from anylipi.mappings.vocabulary import is_part, reading_of, text_of
from anylipi.search import parameters as p
from anylipi.search.parsing.parse import last_loose_words
from anylipi.search.planning.lattices import prefix_lattices
from anylipi.search.planning.plan import Completion, Completions, Words
from anylipi.transliteration import Model, readable
from anylipi.transliteration.commonness import COMMON, commonness_of
from anylipi.transliteration.model import x_as_ksh

_LAST_VIRAMA = regex.compile(r"(?<=.)\p{InSC=Virama}$")
_INFORMAL = column("informal")
_LONG_VOWELS = _INFORMAL | str.maketrans("āīū", "AIU")


class Fit(NamedTuple):
    """How well a word continues a prefix.

    - `share`: from 0 to 1, where 1 means that it starts with exactly what was typed.
    - `has_key`: whether its fine key starts with the prefix's.
    - `letters`: its approximate length in Latin letters.
    - `is_chance`: whether `share` is the model's probability of the typed letters.
    """

    share: float
    has_key: bool
    letters: float
    is_chance: bool = False


def unfinished_words(text: str) -> list[Words]:
    """Return what may be unfinished: the last word, and the last two joined (`i ph`)."""
    words = tuple(last_loose_words(text)[-2:])
    return list(dict.fromkeys([words[-1:], words])) if words else []


class Prefix:
    """A half-typed word, with its `key` and its `iso` key so far.

    `fits` has the lexicon's words that may continue it. `is_all` says that no likely one was cut.
    """

    def __init__(self, word: str, lexicon: TrieLexicon, model: Model, language: str | None) -> None:
        # A phonetic keyboard shows a virama until the vowel is typed: மத் is on its way to மது.
        self.word = _LAST_VIRAMA.sub("", word)
        word, plain = self.word, readable(self.word)
        self._plain, self._model, self._language = plain, model, language
        self._is_latin = plain.isascii() and plain.isalpha()
        (key,), (iso,) = keys_of([plain or word], "fine", "modified_iso")
        self.key, self.iso = self._open_ended(key) or word, self._open_ended(iso) or word
        self._informal = self._open_ended(_informal(word))
        spelt = model.spellings([plain], p.SPELLINGS, language)[0] if not plain.isascii() else {}
        least = p.LIKELY_READING * max(spelt.values(), default=0)
        self._spellings = tuple(self._open_ended(x) for x in spelt if spelt[x] >= least)
        self._long_vowels = _long_vowels(word)
        self.letters = len(self._informal)
        lattices = prefix_lattices(plain, lexicon.scripts, model, language) if plain else []
        walked, is_all = lexicon.completions(lattices, p.MOST_FITTED, p.SURE_PREFIX_SCORE)
        literal, are_all = lexicon.starting_with(word, p.MOST_FITTED)
        self.is_all = is_all and are_all
        self.fits = self.fitted([x for x in dict.fromkeys([*walked, *literal]) if not is_part(x)])

    def _open_ended(self, key: str) -> str:
        """Drop a key's final inherent `a`, since the next keystroke may be a vowel sign."""
        is_bare = not self.word.isascii() and self.word[-1].isalpha()
        return key.removesuffix("a") if is_bare and len(key) > 1 else key

    def fitted(self, entries: Sequence[str]) -> dict[str, Fit]:
        """Return the fit of each word that fits at all. The model refines that of the first few."""
        words = [readable(reading) or reading for reading in map(reading_of, entries)]
        fits = {
            entry: self._by_rule(entry, word, key)
            for entry, word, key in zip(entries, words, *keys_of(words, "fine"), strict=True)
        }
        # An English word has one spelling, so its letters say little: `tv` does not start "two".
        english = commonness_of(x for x in words if x.isascii() and not x.startswith(self.word))
        for entry, word in zip(entries, words, strict=True):
            if english.get(word, 0) > COMMON and not entry.startswith(self.word):
                fits[entry] = fits[entry]._replace(share=min(fits[entry].share, p.SAME_KEY_FIT))
        rows = [(x, word) for x, word in zip(entries, words, strict=True) if readable(word)]
        rows = [row for row in rows if row[1].isascii() != self._is_latin][: p.MOST_RERANKED]
        model, others = self._model, [word for _, word in rows]
        if rows and self._is_latin:
            typed = list({self._plain, x_as_ksh(self._plain)})
            found = model.latin_prefix_probabilities(others, typed, self._language)
            for (entry, _), (chance, letters) in zip(rows, found, strict=True):
                share = min(chance + p.RULE_FIT_SHARE * fits[entry].share, 1)
                fits[entry] = fits[entry]._replace(share=share, letters=letters, is_chance=True)
        elif rows and self._plain:
            chances = model.indic_prefix_probabilities(others, self._plain)
            for (entry, _), chance in zip(rows, chances, strict=True):
                # Where the rules disagree, the model has often misread an English word.
                is_backed = fits[entry].share >= p.SAME_KEY_FIT
                share = p.OTHER_SCRIPT_FIT * chance ** (
                    p.BACKED_POWER if is_backed else p.UNBACKED_POWER
                )
                share = max(share, fits[entry].share)
                fits[entry] = fits[entry]._replace(share=share)
        return {entry: fit for entry, fit in fits.items() if fit.share >= p.LOWEST_FIT}

    def _by_rule(self, entry: str, word: str, key: str) -> Fit:
        informal, has_key = _informal(word), key.startswith(self.key)
        letters = len(word if word.isascii() else informal)
        if entry.startswith(self.word):
            return Fit(1, has_key, letters)
        # फ may be spelt ph or f, and the likeliest spellings often include only one of the two.
        if word.isascii() and any(
            x.startswith(self._spellings) for x in (word, word.replace("ph", "f"))
        ):
            return Fit(p.OTHER_SCRIPT_FIT, has_key, letters)
        is_near = OSA.distance(self.key, key[: len(self.key)]) <= len(self.key) // 4
        share = p.SAME_KEY_FIT if has_key else p.NEAR_KEY_FIT * is_near
        is_foreign = self._is_latin or script_of(self.word) != script_of(word)
        if is_foreign and informal.startswith((self._informal, self.word)):
            share = 1 if self._is_latin and not word.isascii() else p.OTHER_SCRIPT_FIT
        # Only Indic words are checked for vowel length, which Latin spellings seldom show.
        is_shortened = (
            self._long_vowels and not word.isascii() and self._long_vowels - _long_vowels(word)
        )
        return Fit(share * (p.SHORTENED_FIT if is_shortened else 1), has_key, letters)

    def reaches(self, fit: Fit, bar: p.Bar) -> bool:
        """Say whether a word fits well enough. One that starts with the prefix's key needs less."""
        if fit.has_key and len(self.key) >= p.SHORTEST_TELLING_KEY:
            return True
        least = bar.chance * bar.fall ** max(self.letters - 3, 0) if fit.is_chance else bar.share
        return fit.share >= least * (p.KEY_SHARE if fit.has_key else 1)

    def completions(self, is_complete: bool, allows_prefix_queries: bool) -> Completions:
        """Choose the completions to search for. `is_complete` says that the lexicon lacks none."""
        found: dict[str, Completion] = {}
        for entry, fit in sorted(self.fits.items(), key=lambda x: -x[1].share):
            if (is_credible := self.reaches(fit, p.CREDIBLE_BAR)) or self.reaches(fit, p.GUESS_BAR):
                found.setdefault(text_of(entry), Completion(text_of(entry), fit.share, is_credible))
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
