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
from anylipi.search.dsl import Clause, constant_score, dis_max
from anylipi.search.suggest import parameters as p
from anylipi.transliteration import readable

_INFORMAL = column("informal")
_LONG_VOWELS = _INFORMAL | str.maketrans("āīū", "AIU")
_LAST_CHARACTER = "\U0010ffff"


def _informal(word: str) -> str:
    """Return a word as it is commonly typed, by rule: लक्ष्मी and `laxmee` are `lakshmi`."""
    return sounds_of(readable(word)).translate(_INFORMAL) or word


def _long_vowels(word: str) -> set[int]:
    """Return where a word's informal spelling stands for a long vowel."""
    spelling = sounds_of(readable(word)).translate(_LONG_VOWELS)
    return {position for position, letter in enumerate(spelling) if letter in "AIU"}


class Prefix:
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
        if len(self.key) >= p.SHORTEST_GUESSED:
            guesses += map(self._open_ended, learned_keys)
        new = [each for each in dict.fromkeys(guesses) if not each.startswith(self.key)]
        self.guesses = new[: p.MOST_GUESSES]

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
        sized = (
            (literal, p.LITERAL_ENTRIES),
            (by_key, p.KEYED_ENTRIES),
            (dis_max(guessed), p.GUESSED_ENTRIES),
        )
        return [{"query": query, "size": size, "sort": ["_doc"]} for query, size in sized]

    def prefixes_in(self, field: str) -> list[Clause]:
        """Return clauses for the documents whose field has a word that starts so."""
        literal = {"prefix": {Derived.WORD.of(field): self.word}}
        return [literal, *self._prefixes(Derived.SPELLING.of(field))]

    def expanded_in(self, field: str) -> Clause:
        """The same for a cluster that allows no expensive queries. It finds fewer words."""
        keys = dict.fromkeys([self._iso, self.key, *self.guesses])
        starts = [(Derived.WORD, self.word), *((Derived.ISO, key) for key in keys)]
        options = {"analyzer": "whitespace", "max_expansions": p.EXPANSIONS}
        clauses = [
            {"match_phrase_prefix": {kind.of(field): {"query": start, **options}}}
            for kind, start in starts[: p.MOST_EXPANDED]
        ]
        # BM25 would put the rarest words first.
        return dis_max([constant_score(clause, 1) for clause in clauses])

    def _prefixes(self, field: str) -> list[Clause]:
        return [{"prefix": {field: key}} for key in (self.key, *self.guesses)]

    def rank(self, counts: Mapping[str, float], keyed: Container[str]) -> list[str]:
        """Return the words, best first. `keyed` are those that have the key, not just a guess."""
        scores = {word: count * self._fit(word, word in keyed) for word, count in counts.items()}

        def in_order() -> list[str]:
            return sorted(scores, key=lambda word: (-scores[word], len(word), word))

        repeats, words = Counter[str](), in_order()
        for word, key in zip(words, *keys_of(words, "fine"), strict=True):
            scores[word] *= p.REPEAT_SHARE ** repeats[key]
            repeats[key] += 1
        return in_order()

    def _fit(self, word: str, has_key: bool) -> float:
        """How well a word goes on from this prefix, where its very letters count 1."""
        if word.startswith(self.word):
            return 1
        is_latin = self.word.isascii()
        is_foreign = is_latin or script_of(self.word) != script_of(word)
        if is_foreign and _informal(word).startswith((self._spelling, self.word)):
            fit = 1 if is_latin else p.OTHER_SCRIPT_FIT
        else:
            fit = p.SAME_KEY_FIT if has_key else p.GUESSED_FIT
        is_shortened = self._long_vowels and not self._long_vowels <= _long_vowels(word)
        return fit * p.SHORTENED_FIT if is_shortened else fit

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
                        here[word] = max(here.get(word, 0), p.ADJACENT_FACTOR if is_next else 1)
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
        yield text.split(" ", p.WORDS_READ)[: p.WORDS_READ], spelt.split(" ", p.WORDS_READ)
