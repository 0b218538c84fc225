"""Finds the vocabulary words that complete a half-typed word, and scores how well each fits.

`madu` fits `madurai` exactly and मदुरै well. It fits a word that only shares its key poorly. Both
prefix search (`prefix_terms`) and autocomplete (`suggest`) use these fits.
"""

from collections.abc import Container, Mapping, Sequence
from string import ascii_lowercase
from typing import Any, NamedTuple

from anylipi.analyzer import keys_of, modified_iso, script_of, sounds_of
from anylipi.analyzer.sounds import column
from anylipi.mappings.vocabulary import FINE, WORD, reading_of
from anylipi.search import parameters as p
from anylipi.search.dsl import Search, dis_max
from anylipi.search.lookup import sorted_by_word, words_found
from anylipi.transliteration import Model, readable
from anylipi.transliteration.likely_keys import keys_as_written, likely_keys
from anylipi.transliteration.model import x_as_ksh

_INFORMAL = column("informal")
_LONG_VOWELS = _INFORMAL | str.maketrans("āīū", "AIU")
_LAST_CHARACTER = "\U0010ffff"
_SIZES = (p.LITERAL_ENTRIES, p.KEYED_ENTRIES, p.GUESSED_ENTRIES)


class Fit(NamedTuple):
    """How well a word continues a prefix.

    - `share`: from 0 to 1, where 1 means that it starts with exactly what was typed.
    - `has_key`: whether its fine key starts with the prefix's own key, and not just a guessed one.
    - `letters`: its approximate length in Latin letters.
    """

    share: float
    has_key: bool
    letters: float


class Prefix:
    """A half-typed word, with the keys and spellings that the finished word may start with.

    `key` is its fine key by rule. `guesses` are other keys, from the model or from trying each
    possible next letter.
    """

    def __init__(self, word: str, model: Model, language: str | None) -> None:
        self.word, self._model, self._language = word, model, language
        plain = self._plain = readable(word) or word
        is_latin = self._is_latin = plain.isascii() and plain.isalpha()
        (likely,) = likely_keys([word], p.SPELLINGS, model, language)
        # The next letter can change the key so far: `c` has the key k, but `ch` does not.
        longer = [plain + letter for letter in ascii_lowercase if is_latin]
        key, *grown = keys_of([plain, *longer], "fine")[0]
        self.key = self._open_ended(key) or word
        self.iso = self._open_ended(modified_iso(plain)) or word
        self.spellings = list(dict.fromkeys(map(self._open_ended, likely.spellings)))
        self.letters = len(next(iter(self.spellings), word))
        self._informal = self._open_ended(_informal(word))
        self._long_vowels = _long_vowels(word)
        guesses = [each[: len(key)] for each in grown]
        if len(self.key) >= p.SHORTEST_GUESSED:
            guesses += map(self._open_ended, likely.fine)
            for written in keys_as_written([plain] * is_latin, p.WRITTEN_FORMS, model):
                guesses += [each for each in written.fine if len(each) >= p.SHORTEST_GUESSED]
        new = [each for each in dict.fromkeys(guesses) if each and not each.startswith(self.key)]
        self.guesses = new[: p.MOST_GUESSES]
        # A hash of the last entries that were read, and their fits, to avoid computing them again.
        self._last: tuple[int, dict[str, Fit]] | None = None

    def _open_ended(self, key: str) -> str:
        """Drop a key's final inherent `a`, since the next keystroke may be a vowel sign."""
        is_bare = not self.word.isascii() and self.word[-1].isalpha()
        return key.removesuffix("a") if is_bare and len(key) > 1 else key

    def searches(self, vocabularies: int) -> list[Search]:
        """Return three vocabulary searches: by the typed letters, by the key, and by the guesses.

        Each takes its first hits in index order, since frequent words tend to be added early.
        """
        literal = {"range": {WORD: {"gte": self.word, "lt": self.word + _LAST_CHARACTER}}}
        by_key, *guessed = ({"prefix": {FINE: key}} for key in (self.key, *self.guesses))
        return [
            sorted_by_word({"query": query, "size": size, "sort": ["_doc"]}, vocabularies)
            for query, size in zip((literal, by_key, dis_max(guessed)), _SIZES, strict=True)
        ]

    def read(self, responses: Sequence[Mapping[str, Any]]) -> tuple[dict[str, Fit], bool]:
        """Return the fit of each entry that `searches` found, and whether no limit was reached."""
        literal, keyed, guessed = map(words_found, responses)
        is_whole = len(literal) < p.LITERAL_ENTRIES and len(keyed) < p.KEYED_ENTRIES
        found, last = hash((*literal, 0, *keyed, 0, *guessed)), self._last
        if last is None or last[0] != found:
            entries = list(dict.fromkeys(literal + keyed + guessed))
            last = self._last = found, self.fits(entries, set(keyed))
        return last[1], is_whole

    def fits(self, entries: Sequence[str], keyed: Container[str]) -> dict[str, Fit]:
        """Return the fit of each word or entry. `keyed` has those that were found by `key`."""
        words = {entry: reading_of(entry) for entry in entries}
        shares = {entry: self._by_rule(word, entry in keyed) for entry, word in words.items()}
        letters = {entry: float(len(word)) for entry, word in words.items()}
        plain = {entry: form for entry, word in words.items() if (form := readable(word))}
        indic = {entry: form for entry, form in plain.items() if not form.isascii()}
        typed = list({self._plain, x_as_ksh(self._plain)})
        spelt = self._model.latin_prefix_probabilities(list(indic.values()), typed, self._language)
        for entry, (chance, length) in zip(indic, spelt, strict=True):
            letters[entry] = length
            if self._is_latin:
                shares[entry] = min(chance + p.RULE_FIT_SHARE * shares[entry], 1)
        if readable(self.word) and not self._is_latin:
            latin = [entry for entry in plain if entry not in indic]
            chances = self._model.indic_prefix_probabilities(
                [plain[each] for each in latin], self._plain
            )
            for entry, chance in zip(latin, chances, strict=True):
                shares[entry] = max(shares[entry], p.OTHER_SCRIPT_FIT * chance**p.WRITTEN_FIT_POWER)
        return {entry: Fit(shares[entry], entry in keyed, letters[entry]) for entry in entries}

    def _by_rule(self, word: str, has_key: bool) -> float:
        if word.startswith(self.word):
            return 1
        # फ may be spelt ph or f, and the likeliest spellings often include only one of the two.
        forms = (word, word.replace("ph", "f")) if word.isascii() else ()
        if any(form.startswith(tuple(self.spellings)) for form in forms):
            return p.OTHER_SCRIPT_FIT
        # Only the model can judge a short guess: `z` may become Tamil `zh`, whose key is l.
        guessed = p.GUESSED_FIT if len(self.key) >= p.SHORTEST_GUESSED else 0
        fit = p.SAME_KEY_FIT if has_key else guessed
        is_foreign = self._is_latin or script_of(self.word) != script_of(word)
        if is_foreign and _informal(word).startswith((self._informal, self.word)):
            fit = 1 if self._is_latin and not word.isascii() else p.OTHER_SCRIPT_FIT
        # Only Indic words are checked for vowel length, which Latin spellings seldom show.
        is_shortened = (
            self._long_vowels and not word.isascii() and self._long_vowels - _long_vowels(word)
        )
        return fit * p.SHORTENED_FIT if is_shortened else fit


def _informal(word: str) -> str:
    """Return a word as it is commonly typed, by rule: लक्ष्मी and `laxmee` are `lakshmi`."""
    return sounds_of(readable(word)).translate(_INFORMAL) or word


def _long_vowels(word: str) -> set[int]:
    """Return the positions of the long vowels in a word's informal spelling."""
    spelling = sounds_of(readable(word)).translate(_LONG_VOWELS)
    return {position for position, letter in enumerate(spelling) if letter in "AIU"}
