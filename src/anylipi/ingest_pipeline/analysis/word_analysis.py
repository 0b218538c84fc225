"""Analyzes raw tokens into the values of the derived fields.

A raw token is a piece of text between spaces, such as `T-shirt,`. It may hold several words.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from anylipi.analyzer import (
    Alternate,
    Token,
    alternates,
    keys_of,
    stems,
    tokenize,
    tokenize_literally,
)
from anylipi.analyzer.tokens import without_signs
from anylipi.cache import Cache
from anylipi.compounds import parts_in
from anylipi.mappings import vocabulary
from anylipi.mappings.fields import NO_SPELLING, SPELLING_SEPARATOR
from anylipi.mappings.metadata import has_word_pages, reads_literally
from anylipi.mappings.vocabulary import Sources
from anylipi.transliteration import Model, readable
from anylipi.transliteration.directions import native_forms
from anylipi.transliteration.likely_keys import likely_keys

# One string for each `Derived` field that is stored, in that order. For several words, each string
# has one space-separated item per word.
Items = tuple[str, ...]
# Those of a raw token, and its other entries in the vocabulary: alternate readings and parts.
AnalyzedToken = tuple[Items, tuple[str, ...]]

# Likely spellings to index for each word. More add a little recall, and cost disk and time.
_SPELLINGS = 3
# The size limit of each cache, at about 600 bytes an entry.
CACHE_SIZE = 125_000
_WORDS_AT_ONCE = 8192


class AnalyzedTokens(NamedTuple):
    """The analysis of raw `tokens`. Formats 1 and 2 have vocabulary `entries` for new words too."""

    tokens: dict[str, AnalyzedToken]
    entries: Sources


class WordAnalyzer:
    """Analyzes raw tokens, with a cache so that each distinct word is analyzed once.

    `has_spellings` adds the model's spellings to the keys, which takes most of the time.
    """

    def __init__(
        self, model: Model, language: str | None, version: int, has_spellings: bool
    ) -> None:
        self._has_spellings = has_spellings
        self._model = model
        self._language = language
        self._is_literal, self._has_signs = reads_literally(version), has_word_pages(version)
        self._words = Cache[str, Items](CACHE_SIZE)

    def __call__(self, raw_tokens: list[str]) -> AnalyzedTokens:
        """Tokenize the raw tokens, and compute the keys and spellings of their words."""
        split = list(map(tokenize_literally if self._is_literal else tokenize, raw_tokens))
        split = split if self._has_signs else list(map(without_signs, split))
        others = (
            [{} for _ in raw_tokens]
            if self._is_literal
            else listed_alternates(raw_tokens, split, self._model, self._language)
        )
        words = [token.word for tokens in split for token in tokens]
        words += [word for found in others for word in found]
        entries = Sources()

        def analyze(new: list[str]) -> dict[str, Items]:
            starts = range(0, len(new), _WORDS_AT_ONCE)
            batches = (self._analyze_words(new[n : n + _WORDS_AT_ONCE], entries) for n in starts)
            return {word: items for batch in batches for word, items in batch}

        known = self._words.get_all(words, analyze)
        parts = {} if self._has_spellings else listed_parts({x.word for row in split for x in row})
        analyzed = {}
        for raw, tokens, found in zip(raw_tokens, split, others, strict=True):
            rows = [known[token.word] for token in tokens]
            # Index an alternate's spellings on its first word, so that it matches even when the
            # vocabulary is unavailable.
            for word, each in found.items():
                *keys, spelt = rows[each.start]
                if self._has_spellings and not each.is_doubtful:
                    rows[each.start] = (*keys, spelt + SPELLING_SEPARATOR + known[word][-1])
            own = (part for token in tokens for part in parts.get(token.word, ()))
            analyzed[raw] = joined(rows), (*found, *own)
        return AnalyzedTokens(analyzed, entries)

    def _analyze_words(self, listed: list[str], entries: Sources) -> Iterator[tuple[str, Items]]:
        """Yield each word with its items. If it needs a vocabulary entry, add that to `entries`."""
        words = list(map(vocabulary.reading_of, listed))
        by_rule = zip(*keys_of(words, "modified_iso", "indic_soundex"), strict=True)
        if not self._has_spellings:
            yield from ((word, (word, *keys)) for word, keys in zip(listed, by_rule, strict=True))
            return
        likely = likely_keys(words, _SPELLINGS, self._model, self._language)
        stemmed = [stems(word) for word in words]
        flat = [stem for found in stemmed for stem in found]
        stem_keys = zip(*keys_of(flat, "fine", "coarse"), strict=True)
        for word, keys, found, (iso, soundex) in zip(listed, likely, stemmed, by_rule, strict=True):
            spelt = SPELLING_SEPARATOR.join(dict.fromkeys([*keys.spellings[:1], *keys.fine]))
            yield word, (word, iso, soundex, spelt or NO_SPELLING)
            entry = {
                vocabulary.WORD: word,
                vocabulary.FINE: keys.fine or [word],
                vocabulary.COARSE: keys.coarse,
            }
            if found:
                fine, coarse = zip(*[next(stem_keys) for _ in found], strict=True)
                entry[vocabulary.STEM_FINE] = list(dict.fromkeys(fine))
                entry[vocabulary.STEM_COARSE] = list(dict.fromkeys(coarse))
            entries[word] = entry


def listed_alternates(
    raw_tokens: list[str], split: list[list[Token]], model: Model, language: str | None
) -> list[dict[str, Alternate]]:
    """Return each raw token's alternate readings, keyed by their vocabulary word.

    A doubtful reading is kept only if the language model scores it above the written word.
    """
    found = list(map(alternates, raw_tokens, split))
    pairs = [
        (each.word, tokens[each.start].word)
        for tokens, row in zip(split, found, strict=True)
        for each in row
        if each.is_doubtful
    ]
    words = list({word: None for pair in pairs for word in pair})
    scores = model.networks.log_probability(native_forms(words), language)
    score = dict(zip(words, scores.tolist(), strict=True))
    return [
        {
            vocabulary.alternate(x.word, [token.word for token in tokens[x.start : x.end]]): x
            for x in row
            if readable(x.word)
            and (not x.is_doubtful or score[x.word] > score[tokens[x.start].word])
        }
        for tokens, row in zip(split, found, strict=True)
    ]


def listed_parts(words: Iterable[str]) -> dict[str, list[str]]:
    """Return the vocabulary words for the parts of each word that is a compound."""
    found = parts_in(words).items()
    return {word: [vocabulary.part_of(part, word) for part in parts] for word, parts in found}


def joined(rows: list[Items]) -> Items:
    """Join the items of several words, field by field. Tokens of only punctuation are skipped."""
    if len(rows) == 1:
        return rows[0]
    return tuple(map(" ".join, zip(*filter(None, rows), strict=True)))
