"""A half-typed word: the vocabulary's words that it may become, and how well each one fits."""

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
    """How well a word goes on from a prefix, where its very letters count 1.

    `letters` is about how long the word is in Latin letters.
    """

    share: float
    has_key: bool
    letters: float


class Prefix:
    """A repaired word, with the fine keys and spellings that the whole word may start with."""

    def __init__(self, word: str, model: Model, language: str | None) -> None:
        self.word, self._model, self._language = word, model, language
        plain = self._plain = readable(word) or word
        is_latin = self._is_latin = plain.isascii() and plain.isalpha()
        (likely,) = likely_keys([word], p.SPELLINGS, model, language)
        # The next letter may change the last: `c` is k until it is `ch`.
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
        # A hash of the entries that were read last, and their fits.
        self._last: tuple[int, dict[str, Fit]] | None = None

    def _open_ended(self, key: str) -> str:
        """An Indic word's last consonant has its `a` only until a vowel sign is typed."""
        is_bare = not self.word.isascii() and self.word[-1].isalpha()
        return key.removesuffix("a") if is_bare and len(key) > 1 else key

    def searches(self, vocabularies: int) -> list[Search]:
        """Return the searches of so many vocabularies: by the letters, the key and the guesses.

        Each stops at its first words, since frequent words tend to enter the vocabulary early.
        """
        literal = {"range": {WORD: {"gte": self.word, "lt": self.word + _LAST_CHARACTER}}}
        by_key, *guessed = ({"prefix": {FINE: key}} for key in (self.key, *self.guesses))
        return [
            sorted_by_word({"query": query, "size": size, "sort": ["_doc"]}, vocabularies)
            for query, size in zip((literal, by_key, dis_max(guessed)), _SIZES, strict=True)
        ]

    def read(self, responses: Sequence[Mapping[str, Any]]) -> tuple[dict[str, Fit], bool]:
        """Return the entries that `searches` found, and whether none was left out for a limit."""
        literal, keyed, guessed = map(words_found, responses)
        is_whole = len(literal) < p.LITERAL_ENTRIES and len(keyed) < p.KEYED_ENTRIES
        found, last = hash((*literal, 0, *keyed, 0, *guessed)), self._last
        if last is None or last[0] != found:
            entries = list(dict.fromkeys(literal + keyed + guessed))
            last = self._last = found, self.fits(entries, set(keyed))
        return last[1], is_whole

    def fits(self, entries: Sequence[str], keyed: Container[str]) -> dict[str, Fit]:
        """Return how each word or entry fits. `keyed` are those that have the key, not a guess."""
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
        # फ and its kin are ph or f, and the likeliest spellings often have only one of them.
        forms = (word, word.replace("ph", "f")) if word.isascii() else ()
        if any(form.startswith(tuple(self.spellings)) for form in forms):
            return p.OTHER_SCRIPT_FIT
        # `z` may become the `zh` of Tamil, which has the key of l. Only the model can tell those.
        guessed = p.GUESSED_FIT if len(self.key) >= p.SHORTEST_GUESSED else 0
        fit = p.SAME_KEY_FIT if has_key else guessed
        is_foreign = self._is_latin or script_of(self.word) != script_of(word)
        if is_foreign and _informal(word).startswith((self._informal, self.word)):
            fit = 1 if self._is_latin and not word.isascii() else p.OTHER_SCRIPT_FIT
        # Latin letters seldom show a vowel's length.
        is_shortened = (
            self._long_vowels and not word.isascii() and self._long_vowels - _long_vowels(word)
        )
        return fit * p.SHORTENED_FIT if is_shortened else fit


def _informal(word: str) -> str:
    """Return a word as it is commonly typed, by rule: लक्ष्मी and `laxmee` are `lakshmi`."""
    return sounds_of(readable(word)).translate(_INFORMAL) or word


def _long_vowels(word: str) -> set[int]:
    """Return where a word's informal spelling stands for a long vowel."""
    spelling = sounds_of(readable(word)).translate(_LONG_VOWELS)
    return {position for position, letter in enumerate(spelling) if letter in "AIU"}
