"""Runs of text between spaces to their derived items, and new words to vocabulary entries."""

from typing import Any, NamedTuple

from anylipi.analyzer import (
    Alternate,
    Token,
    alternates,
    keys_of,
    stems,
    tokenize,
    tokenize_literally,
)
from anylipi.mappings import vocabulary
from anylipi.mappings.fields import NO_SPELLING, SPELLING_SEPARATOR
from anylipi.mappings.metadata import FORMAT, reads_literally
from anylipi.transliteration import Model, readable
from anylipi.transliteration.directions import native_forms
from anylipi.transliteration.likely_keys import likely_keys

Entry = dict[str, Any]
# What each derived field has for a word, or for several between spaces.
Items = tuple[str, ...]

# More spellings find a few more words, and every one costs disk and time.
_SPELLINGS = 3
# About 600 bytes each. A forgotten word is only worked on, and sent to the vocabulary, again.
REMEMBERED = 125_000
_WORDS_AT_ONCE = 8192


class AnalyzedTokens(NamedTuple):
    """The `items` of each run, and the `entries` of the words that were not seen before."""

    items: dict[str, Items]
    entries: list[Entry]


class WordAnalyzer:
    """Remembers what it derived from each word, so that it works on each once."""

    def __init__(self, model: Model, language: str | None, version: int = FORMAT) -> None:
        self._model = model
        self._language = language
        self._is_literal = reads_literally(version)
        self._words: dict[str, Items] = {}

    def __call__(self, runs: list[str]) -> AnalyzedTokens:
        """Return the analysis of some runs."""
        if len(self._words) > REMEMBERED:
            self._words.clear()
        split = list(map(tokenize_literally if self._is_literal else tokenize, runs))
        others = [{} for _ in runs] if self._is_literal else self._alternates(runs, split)
        words = [token.word for tokens in split for token in tokens]
        words += [word for found in others for word in found]
        new = [word for word in dict.fromkeys(words) if word not in self._words]
        items, entries = {}, []
        for start in range(0, len(new), _WORDS_AT_ONCE):
            entries += self._learn_words(new[start : start + _WORDS_AT_ONCE])
        for run, tokens, found in zip(runs, split, others, strict=True):
            rows = [self._words[token.word] for token in tokens]
            # With no vocabulary, the first token answers for its alternates' spellings.
            for word, each in found.items():
                *keys, spelt = rows[each.start]
                if not each.is_doubtful:
                    rows[each.start] = (*keys, spelt + SPELLING_SEPARATOR + self._words[word][-1])
            items[run] = joined(rows)
        return AnalyzedTokens(items, entries)

    def _alternates(self, runs: list[str], split: list[list[Token]]) -> list[dict[str, Alternate]]:
        """Return each run's alternates, by their words in the vocabulary.

        A doubtful one is kept if the language model finds it likelier than what is written.
        """
        found = list(map(alternates, runs, split))
        pairs = [
            (each.word, tokens[each.start].word)
            for tokens, row in zip(split, found, strict=True)
            for each in row
            if each.is_doubtful
        ]
        words = list({word: None for pair in pairs for word in pair})
        scores = self._model.networks.log_probability(native_forms(words), self._language)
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

    def _learn_words(self, listed: list[str]) -> list[Entry]:
        words = list(map(vocabulary.reading_of, listed))
        likely = likely_keys(words, _SPELLINGS, self._model, self._language)
        stemmed = [stems(word) for word in words]
        flat = [stem for found in stemmed for stem in found]
        stem_keys = zip(*keys_of(flat, "fine", "coarse"), strict=True)
        by_rule = zip(*keys_of(words, "modified_iso", "indic_soundex"), strict=True)
        entries = []
        for word, keys, found, (iso, soundex) in zip(listed, likely, stemmed, by_rule, strict=True):
            spelt = SPELLING_SEPARATOR.join(dict.fromkeys([*keys.spellings[:1], *keys.fine]))
            self._words[word] = (word, iso, soundex, spelt or NO_SPELLING)
            entry = {
                vocabulary.WORD: word,
                vocabulary.FINE: keys.fine or [word],
                vocabulary.COARSE: keys.coarse,
            }
            if found:
                fine, coarse = zip(*[next(stem_keys) for _ in found], strict=True)
                entry[vocabulary.STEM_FINE] = list(dict.fromkeys(fine))
                entry[vocabulary.STEM_COARSE] = list(dict.fromkeys(coarse))
            entries.append(entry)
        return entries


def joined(rows: list[Items]) -> Items:
    """Join the words' items kind by kind. A run of punctuation has none."""
    if len(rows) == 1:
        return rows[0]
    return tuple(map(" ".join, zip(*filter(None, rows), strict=True)))
