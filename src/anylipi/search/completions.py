"""The words of an index that a half-typed word may become, likeliest first."""

import re
from collections import Counter
from collections.abc import Container, Iterator, Mapping, Sequence
from string import ascii_lowercase
from typing import Any

from anylipi.analyzer import keys_of, modified_iso, script_of, sounds_of
from anylipi.analyzer.sounds import column
from anylipi.mappings.fields import ROOT, SPELLING_SEPARATOR, Derived, leaves
from anylipi.mappings.vocabulary import FINE, WORD
from anylipi.search.clauses import Clause, best_of, fixed
from anylipi.transliteration import readable

# Words read from the vocabulary: those that start with the very letters, with their key, and with
# a guessed key. More would find a few more frequent words, and take longer.
_LITERAL, _BY_KEY, _GUESSED = 64, 128, 48
# What a word's documents count for, by how it fits: spelt as typed but in another Indic script,
# alike only in its key (`sh` and स), and alike only by a guess at what is typed next.
_OTHER_SCRIPT, _SAME_KEY, _GUESS = 0.3, 0.05, 0.01
# What a word counts for if it has a short vowel where a long one was typed, as in `veen`.
_SHORTENED = 0.03
# One word in many scripts finds the same documents, so each repeat makes way for other words.
_REPEAT = 0.7
# What standing right after the earlier word counts for, beside standing anywhere in its document.
_ADJACENT = 8
# The model's keys for a shorter word say more of how words end than of how they start.
_SHORTEST_GUESSED = 3
_MOST_GUESSES = 6
# Beginnings that a cluster expands, and the words of each. Together they count as clauses.
_MOST_EXPANDED, _EXPANSIONS = 4, 150
# Of each text. More would complete from the ends of long documents, and be felt at each key.
_WORDS_READ = 2000
_INFORMAL = column("informal")
_LONG_VOWELS = _INFORMAL | str.maketrans("āīū", "AIU")
_LAST_CHARACTER = "\U0010ffff"


def _informal(word: str) -> str:
    """Return a word as it is commonly typed, by rule: लक्ष्मी and `laxmee` are `lakshmi`."""
    return sounds_of(readable(word)).translate(_INFORMAL) or word


def _long_vowels(word: str) -> set[int]:
    """Return where a word's informal spelling stands for a long vowel."""
    spelling = sounds_of(readable(word)).translate(_LONG_VOWELS)
    return {place for place, letter in enumerate(spelling) if letter in "AIU"}


class Beginning:
    """A half-typed word, with the fine keys that the whole word may start with."""

    def __init__(self, word: str, learned_keys: Sequence[str]) -> None:
        self.word = word
        plain = readable(word) or word
        # The next letter may change the last: `c` is k until it is `ch`.
        longer = [plain + letter for letter in ascii_lowercase if plain.isascii()]
        key, *grown = keys_of([plain, *longer], "fine")[0]
        self.key = self._open_ended(key)
        self._iso = self._open_ended(modified_iso(plain))
        self._spelling = self._open_ended(_informal(word))
        self._long_vowels = _long_vowels(word)
        guesses = [each[: len(key)] for each in grown]
        if len(self.key) >= _SHORTEST_GUESSED:
            guesses += map(self._open_ended, learned_keys)
        new = [each for each in dict.fromkeys(guesses) if not each.startswith(self.key)]
        self.guesses = new[:_MOST_GUESSES]

    def _open_ended(self, key: str) -> str:
        """An Indic word's last consonant has its `a` only until a vowel sign is typed."""
        is_bare = not self.word.isascii() and self.word[-1].isalpha()
        return key.removesuffix("a") if is_bare and len(key) > 1 else key

    def searches(self) -> list[dict[str, Any]]:
        """Return the searches of the vocabulary: by the letters, by the key, and by the guesses.

        Each stops at its first words, since frequent words tend to enter the vocabulary early.
        """
        literal = {"range": {WORD: {"gte": self.word, "lt": self.word + _LAST_CHARACTER}}}
        by_key, *guessed = self._prefixes(FINE)
        sized = ((literal, _LITERAL), (by_key, _BY_KEY), (best_of(guessed), _GUESSED))
        return [{"query": query, "size": size, "sort": ["_doc"]} for query, size in sized]

    def prefixes_in(self, field: str) -> list[Clause]:
        """Return clauses for the documents whose field has a word that starts so."""
        literal = {"prefix": {Derived.WORD.of(field): self.word}}
        return [literal, *self._prefixes(Derived.SPELLING.of(field))]

    def expanded_in(self, field: str) -> Clause:
        """The same for a cluster that allows no expensive queries. It finds fewer words."""
        keys = dict.fromkeys([self._iso, self.key, *self.guesses])
        starts = [(Derived.WORD, self.word), *((Derived.ISO, key) for key in keys)]
        options = {"analyzer": "whitespace", "max_expansions": _EXPANSIONS}
        clauses = [
            {"match_phrase_prefix": {kind.of(field): {"query": start, **options}}}
            for kind, start in starts[:_MOST_EXPANDED]
        ]
        # BM25 would put the rarest words first.
        return best_of([fixed(clause, 1) for clause in clauses])

    def _prefixes(self, field: str) -> list[Clause]:
        return [{"prefix": {field: key}} for key in (self.key, *self.guesses)]

    def rank(self, counts: Mapping[str, float], keyed: Container[str]) -> list[str]:
        """Return the words, best first. `keyed` are those that have the key, not just a guess."""
        scores = {word: count * self._fit(word, word in keyed) for word, count in counts.items()}

        def in_order() -> list[str]:
            return sorted(scores, key=lambda word: (-scores[word], len(word), word))

        repeats, words = Counter[str](), in_order()
        for word, key in zip(words, *keys_of(words, "fine"), strict=True):
            scores[word] *= _REPEAT ** repeats[key]
            repeats[key] += 1
        return in_order()

    def _fit(self, word: str, has_key: bool) -> float:
        """How well a word goes on from this beginning, where its very letters count 1."""
        if word.startswith(self.word):
            return 1
        is_latin = self.word.isascii()
        is_foreign = is_latin or script_of(self.word) != script_of(word)
        if is_foreign and _informal(word).startswith((self._spelling, self.word)):
            fit = 1 if is_latin else _OTHER_SCRIPT
        else:
            fit = _SAME_KEY if has_key else _GUESS
        is_shortened = self._long_vowels and not self._long_vowels <= _long_vowels(word)
        return fit * _SHORTENED if is_shortened else fit

    def in_documents(self, sources: Sequence[Mapping[str, Any]], previous: set[str]) -> list[str]:
        """Return the completions in documents' derived fields, best first.

        `previous` holds the word that was typed before this one, and its keys.
        """
        has_key, has_any = _starting_with(self.key), _starting_with(self.key, *self.guesses)
        counts, keyed = Counter[str](), set()
        for source in sources:
            here: dict[str, int] = {}
            for words, spellings in _rows(source):
                for at, (word, spelt) in enumerate(zip(words, spellings, strict=False)):
                    if word.startswith(self.word) or has_any.search(spelt):
                        before = (words[at - 1], *spellings[at - 1].split(SPELLING_SEPARATOR))
                        is_next = at and not previous.isdisjoint(before)
                        here[word] = max(here.get(word, 0), _ADJACENT if is_next else 1)
                        if has_key.search(spelt):
                            keyed.add(word)
            counts.update(here)
        return self.rank(counts, keyed)


def _starting_with(*keys: str) -> re.Pattern[str]:
    """Finds any of the keys at the start of one of a word's spellings."""
    return re.compile(f"(?:^|{re.escape(SPELLING_SEPARATOR)})(?:{'|'.join(map(re.escape, keys))})")


def _rows(source: Mapping[str, Any]) -> Iterator[tuple[list[str], list[str]]]:
    """Yield the words of each text of a document, with the spellings that stand for them."""
    words, spellings = (
        sorted(leaves(source.get(ROOT, {}).get(kind, {}), kind), key=lambda leaf: leaf[0])
        for kind in (Derived.WORD, Derived.SPELLING)
    )
    for (_, text), (_, spelt) in zip(words, spellings, strict=False):
        yield text.split(" ", _WORDS_READ)[:_WORDS_READ], spelt.split(" ", _WORDS_READ)
