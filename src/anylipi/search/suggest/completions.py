"""Ranks the completions of a half-typed word, for autocomplete."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Container, Iterator, Mapping, Sequence
from typing import Any

from anylipi.analyzer import LANGUAGES, LATIN, keys_of, script_of, stems
from anylipi.mappings.fields import ROOT, SPELLING_SEPARATOR, Derived, leaves
from anylipi.search.prefixes import Fit, Prefix
from anylipi.search.suggest import parameters as p
from anylipi.transliteration.listed import PRINTED, are_listed


def completion_values(
    prefix: Prefix, fits: Mapping[str, Fit], language: str | None
) -> dict[str, float]:
    """Return how useful each word is as a suggestion, apart from its document frequency.

    A word gains for its fit, for the keystrokes that it saves, and for being in a word list.
    """
    listed, typed = _in_word_lists(fits, language), prefix.letters
    return {
        word: fit.share
        * min(max(fit.letters - typed, p.LEAST_SAVED), p.MOST_SAVED) ** 2
        * p.LONG_WORD_SHARE ** max(fit.letters - max(2 * typed + 1, p.ALWAYS_SHORT), 0)
        * (p.IN_USE_FACTOR if word in listed else 1)
        for word, fit in fits.items()
    }


def rank_completions(
    fits: Mapping[str, Fit], values: Mapping[str, float], counts: Mapping[str, float]
) -> list[str]:
    """Rank the words in `counts`, dropping those that fit far worse than the best.

    `values` and document frequency choose the first few. Those are then ordered by how likely each
    is to be the intended word.
    """
    least = p.FIT_WINDOW * max((fits[word].share for word in counts), default=0)
    scores = {w: n**p.COUNT_POWER * values[w] for w, n in counts.items() if fits[w].share > least}

    def in_order() -> list[str]:
        return sorted(scores, key=lambda word: (-scores[word], len(word), word))

    repeats, words = Counter[str](), in_order()
    for word, key in zip(words, *keys_of(words, "fine"), strict=True):
        scores[word] *= p.REPEAT_SHARE ** repeats[key]
        repeats[key] += 1
    words = in_order()
    first = _with_stems(words[: p.DEFAULT_SUGGESTIONS], scores)
    first.sort(key=lambda word: -fits[word].share * counts[word])
    return first + [word for word in words if word not in first]


def _with_stems(words: list[str], known: Container[str]) -> list[str]:
    """Where several inflections appear without their stem, replace the last with the stem."""
    forms = defaultdict[str, list[int]](list)
    for position, word in enumerate(words):
        if bare := [stem for stem in stems(word) if stem in known and stem not in words]:
            forms[bare[0]].append(position)
    replaced = {positions[-1]: stem for stem, positions in forms.items() if len(positions) > 1}
    return [replaced.get(position, word) for position, word in enumerate(words)]


def completions_in_documents(
    prefix: Prefix, sources: Sequence[Mapping[str, Any]], previous: Collection[str]
) -> tuple[dict[str, Fit], Counter[str]]:
    """Find completions in sampled documents. Return their fits and weighted document counts.

    `previous` are the terms of the query word before the prefix. A completion that follows one of
    them counts for much more.
    """
    has_key, has_any = _starting_with(prefix.key), _starting_with(prefix.key, *prefix.guesses)
    counts, keyed = Counter[str](), set()
    for source in sources:
        here: dict[str, int] = {}
        for words, spellings in _words_and_spellings(source):
            for at, (word, spelt) in enumerate(zip(words, spellings, strict=False)):
                # Skip the T of T-Shirt, which is stored with the keys of the whole word.
                is_part = 2 * len(word) < len(prefix.key)
                if word.startswith(prefix.word) or (has_any.search(spelt) and not is_part):
                    is_next = at and words[at - 1] in previous
                    here[word] = max(here.get(word, 0), p.ADJACENT_FACTOR if is_next else 1)
                    if has_key.search(spelt):
                        keyed.add(word)
        counts.update(here)
    return prefix.fits(list(counts), keyed), counts


def _in_word_lists(words: Collection[str], language: str | None) -> set[str]:
    """Return the words that are in a language's word list. The others are often misspelt."""
    by_script = defaultdict[str, list[str]](list)
    for word in words:
        by_script[script_of(word)].append(word)
    found = set()
    for script, some in by_script.items():
        codes = [code for code, each in LANGUAGES.items() if each.script == script]
        for name in [PRINTED] if script == LATIN else [language] if language in codes else codes:
            found |= {
                word for word, is_in in zip(some, are_listed(some, name), strict=True) if is_in
            }
    return found


def _starting_with(*keys: str) -> re.Pattern[str]:
    """Return a pattern that finds any of the keys at the start of one of a word's spellings."""
    return re.compile(f"(?:^|{re.escape(SPELLING_SEPARATOR)})(?:{'|'.join(map(re.escape, keys))})")


def _words_and_spellings(source: Mapping[str, Any]) -> Iterator[tuple[list[str], list[str]]]:
    """Yield the words of each text in a document, with the stored spellings of each word."""
    words, spellings = (
        sorted(leaves(source.get(ROOT, {}).get(kind, {}), kind), key=lambda leaf: leaf[0])
        for kind in (Derived.WORD, Derived.SPELLING)
    )
    for (_, text), (_, spelt) in zip(words, spellings, strict=False):
        yield text.split(" ", p.WORDS_READ)[: p.WORDS_READ], spelt.split(" ", p.WORDS_READ)
